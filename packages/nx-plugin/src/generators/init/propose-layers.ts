import {
  compare,
  type DepConstraint,
  type Graph,
  groupBy,
  type LayerConfig,
  memoize,
  type Project,
  projectEdges,
  reachable,
  sortedUnique,
  tagsMatcher,
} from '@nx-strata/model';
import type { Proposal } from './carry-over';
import { orderLayers } from './layer-order';

const FAMILIES = ['layer:', 'type:'];

/** What the names usually mean, lowest first. It decides only where the imports and the constraints do not. */
const CUSTOM = [
  /^(?:types?|contracts?|interfaces?|constants?|assets?|styles?)$/,
  /util|helper|common|shared|core/,
  /model|entit|domain/,
  /^(?:ui|components?)$/,
  /data|state|store|service|infra|api/,
  /feat|widget/,
  /page|shell/,
  /test|mock/,
  /^app/,
  /e2e/,
];
const UNKNOWN_RANK = 4.5;

/** One import outweighs all the constraints, and one constraint all custom. */
const WEIGHTS = { import: 1e8, constraint: 1e4, custom: 1 };

/** Layers from `layer:` or `type:` tags, in the order that the fewest imports go against. */
export function proposeLayers(graph: Graph, constraints: DepConstraint[] = []): Proposal {
  const tagsIn = (family: string): string[] =>
    // A tag with a glob's characters could not be selected as it is.
    sortedUnique(
      graph.projects.flatMap(({ tags }) =>
        tags.filter((tag) => tag.startsWith(family) && /^\w+:[^*?[{(\\]+$/.test(tag)),
      ),
    );
  const family = FAMILIES.find((prefix) => tagsIn(prefix).length > 1);
  if (!family) return { config: {}, notes: [] };

  const nameOf = (tag: string): string => tag.slice(family.length);
  const rankOf = memoize((tag: string) => {
    const rank = CUSTOM.findLastIndex((pattern) => pattern.test(nameOf(tag).toLowerCase()));
    return rank < 0 ? UNKNOWN_RANK : rank;
  });
  const all = tagsIn(family).sort((a, b) => rankOf(a) - rankOf(b) || compare(a, b));
  // A project may be in one layer only. With two tags, it takes the one that custom puts higher.
  const tagOf = memoize((project: Project) => all.findLast((tag) => project.tags.includes(tag)));
  const members = groupBy(graph.projects, tagOf);
  const tags = all.filter((tag) => members.has(tag));
  if (tags.length < 2) return { config: {}, notes: [] };

  const imports = importsBetween(graph, tagOf);
  const isAllowed = memoize((user: string) => {
    const lists = constraints.flatMap((one) => (one.sourceTag === user && one.onlyDependOnLibsWithTags) || []);
    return new Set(tags.filter((tag) => lists.some((pattern) => tagsMatcher(pattern)([tag]))));
  });
  const order = orderLayers(
    tags,
    (user, used) =>
      WEIGHTS.import * (imports.get(`${user}\0${used}`) ?? 0) +
      WEIGHTS.constraint * Number(isAllowed(user).has(used)) +
      WEIGHTS.custom * Number(rankOf(user) > rankOf(used)),
  );

  // Tags that the constraints let use each other are one layer: an order between them would forbid what the team allows.
  const groups: string[][] = [];
  for (const tag of order) {
    const peer = groups.findIndex((group) =>
      group.some((other) => isAllowed(tag).has(other) && isAllowed(other).has(tag)),
    );
    groups.push([...(peer < 0 ? [] : groups.splice(peer).flat()), tag]);
  }
  if (groups.length < 2) return { config: {}, notes: [] };

  const layers = groups.map((group): LayerConfig => {
    const rivals = new Set(
      graph.projects.filter((project) => project.tags.some((tag) => group.includes(tag))).map(tagOf),
    );
    // The last pattern that matches decides, so they come in the order that `tagOf` prefers.
    const patterns = tags.flatMap((tag) => (group.includes(tag) ? `tag:${tag}` : rivals.has(tag) ? `!tag:${tag}` : []));
    return { name: group.map(nameOf).join('+'), projects: patterns };
  });
  const names = layers.map(({ name }) => name).join(', ');
  return { config: { layers }, notes: [`Proposed layers from the ${family} tags, lowest first: ${names}.`] };
}

/** Counts the imports from each tag to each other, those through projects in no layer included. Tests are exempt. */
function importsBetween(graph: Graph, tagOf: (project: Project) => string | undefined): Map<string, number> {
  const edges = projectEdges(graph)
    .map(({ from, to, imports }) => ({ from, to, count: imports.filter((edge) => !edge.from.test).length }))
    .filter(({ count }) => count > 0);
  const leaving = groupBy(edges, ({ from }) => from);
  const tagsBehind = memoize((project: Project) => {
    const found = reachable([project], {
      from: (one) => (tagOf(one) ? [] : (leaving.get(one) ?? [])),
      target: ({ to }) => to,
    });
    return sortedUnique([...found].flatMap((one) => tagOf(one) ?? []));
  });
  const counts = new Map<string, number>();
  for (const { from, to, count } of edges) {
    for (const used of tagOf(from) ? tagsBehind(to) : []) {
      const key = `${tagOf(from)}\0${used}`;
      counts.set(key, (counts.get(key) ?? 0) + count);
    }
  }
  return counts;
}
