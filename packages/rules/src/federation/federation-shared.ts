import {
  getOrAdd,
  type Graph,
  groupBy,
  listOf,
  memoize,
  type Microfrontend,
  ownerAt,
  packageNameOf,
  reachable,
  type Rule,
  type SharedPackage,
  shortestPath,
  sortedUnique,
  type Violation,
} from '@nx-strata/model';
import type * as Semver from 'semver';
import { type Link, Links, projectsOf, projectsOn } from './links';

/** What one microfrontend asks of a package. It has several ranges when its config has variants. */
interface Ask {
  by: Microfrontend;
  variants: SharedPackage[];
}

interface Conflict {
  asks: Set<Ask>;
  singleton: boolean;
  /** The microfrontends that load those in conflict onto one page. */
  hosts: Set<Microfrontend>;
}

/** Microfrontends that run on one page, and whose ranges for a shared package have no version in common. */
export const federationShared: Rule = ({ graph }) => {
  const { microfrontends } = graph.federation;
  const all = microfrontends.flatMap((by) =>
    [...groupBy(by.shared, ({ key }) => key).values()].map((variants): Ask => ({ by, variants })),
  );
  const disputed = [...groupBy(all, ({ variants }) => variants[0]!.key).values()].filter(
    (asks) => new Set(asks.map(rangesOf)).size > 1,
  );
  if (disputed.length === 0) return [];

  const links = new Links(graph);
  // Types and tests put nothing on the page, and a remote that is only listed may be loaded at any time.
  const loads = memoize(
    (link: Link) =>
      link.statements.some(({ federated }) => federated) ||
      link.imports.some((edge) => edge.federated && !edge.from.test && edge.written !== 'type'),
  );
  const edges = { from: (one: Microfrontend) => links.from(one).filter(loads), target: ({ to }: Link) => to };
  const pages = microfrontends.map((host) => ({ host, members: reachable([host], edges) }));
  pages.sort((a, b) => a.members.size - b.members.size);
  const imported = memoize(
    (one: Microfrontend) =>
      new Set(
        [...links.reach.filesOf(one)].flatMap(({ test, imports }) =>
          test ? [] : imports.map(({ resolution }) => resolution.package),
        ),
      ),
  );
  const applies = ({ by, variants: [first] }: Ask): boolean =>
    !first!.automatic || imported(by).has(packageNameOf(first!.name));

  return disputed.flatMap((asks) => {
    const conflicts = new Map<Ask, Conflict>();
    const byRange = [...groupBy(asks, rangesOf).values()];
    const clashes = byRange.flatMap((left, index) =>
      byRange.slice(index + 1).flatMap((right) => (canMeet(left[0]!, right[0]!) ? [] : [[left, right]])),
    );
    for (const sides of clashes) {
      for (const { host, members } of pages) {
        const present = sides.map((side) => side.filter((ask) => members.has(ask.by) && applies(ask)));
        if (present.every(({ length }) => length > 0)) join(conflicts, present, host);
      }
    }
    return [...new Set(conflicts.values())].map((conflict) => {
      const involved = asks.filter((ask) => conflict.asks.has(ask));
      const routes = [...conflict.hosts].flatMap((host) =>
        involved.flatMap(({ by }) => (by === host ? [] : (shortestPath([host], (one) => one === by, edges) ?? []))),
      );
      const between = [...new Set(routes)].flatMap((link) => [
        link.from.project.name,
        ...projectsOn(links.evidence(link, (federated) => federated)?.chain ?? []),
      ]);
      return violationOf(graph, involved, conflict.singleton, between);
    });
  });
};

function rangesOf({ variants }: Ask): string {
  return sortedUnique(variants.map(({ range }) => range)).join(' or ');
}

/** A range that semver cannot read, such as `workspace:*`, may be anything. */
function canMeet(left: Ask, right: Ask): boolean {
  const { intersects, validRange } = require('semver') as typeof Semver;
  const meets = (a: string, b: string): boolean =>
    !validRange(a) || !validRange(b) || intersects(a, b, { includePrerelease: true });
  return left.variants.some((a) => right.variants.some((b) => meets(a.range, b.range)));
}

/** Conflicts that share a microfrontend are one finding. A larger page that adds nobody adds nothing. */
function join(conflicts: Map<Ask, Conflict>, sides: Ask[][], host: Microfrontend): void {
  const fresh = (ask: Ask): Conflict => ({ asks: new Set([ask]), singleton: false, hosts: new Set() });
  const [kept, ...others] = new Set(sides.flat().map((ask) => getOrAdd(conflicts, ask, fresh)));
  // `singleton: false` is how an app keeps its own version on purpose.
  const flags = sides.map((side) => side.flatMap(({ variants }) => variants.map(({ singleton }) => singleton)));
  kept!.singleton ||= flags.flat().includes(true) && flags.every((side) => side.some((flag) => flag !== false));
  if (others.length > 0) kept!.hosts.add(host);
  for (const other of others) {
    kept!.singleton ||= other.singleton;
    for (const one of other.hosts) kept!.hosts.add(one);
    for (const ask of other.asks) conflicts.set(ask, kept!).get(ask)!.asks.add(ask);
  }
}

function violationOf(graph: Graph, asks: Ask[], singleton: boolean, between: string[]): Violation {
  const { name } = asks[0]!.variants[0]!;
  // The range with the fewest takers is the likeliest to be wrong, so the finding points at it.
  const groups = [...groupBy(asks, rangesOf)].sort(([, a], [, b]) => a.length - b.length);
  const namesOf = (some: Ask[]): string =>
    listOf(
      some.map(({ by }) => by.project.name),
      4,
    );
  const places = groups.map(([, [first]]) => first!.variants[0]!.locate());
  const { file, line, column } = places[0]!;
  const harm = singleton
    ? 'The page loads one copy, so one side runs on a version that it does not support, or fails to load under strictVersion.'
    : 'Each side loads its own copy, so nothing is shared: the page is larger, and their state is apart.';
  return {
    rule: 'federation-shared',
    kind: singleton ? 'singleton' : 'range',
    message: `No version of the shared ${singleton ? 'singleton' : 'package'} ${name} suits ${listOf(groups.map(([range, some]) => `${range} (${namesOf(some)})`))}`,
    ...{ file, line, column },
    projects: sortedUnique([
      ...between,
      ...asks.flatMap(({ by }) => projectsOf(graph, by)),
      ...places.flatMap((place) => ownerAt(graph, place.file)),
    ]),
    details: [
      `${harm} Align the ranges, or give one side a shareScope of its own.`,
      `${listOf(groups.map(([range], index) => `${range} is in ${places[index]!.file}:${places[index]!.line}`))}.`,
    ],
    subject: name,
  };
}
