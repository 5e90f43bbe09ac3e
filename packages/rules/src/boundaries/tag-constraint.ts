import {
  type DepConstraint,
  getOrAdd,
  type Graph,
  memoize,
  once,
  type Project,
  type ProjectEdge,
  type Rule,
} from '@nx-strata/model';
import { importViolation, prepareViolations } from '../import-violation';
import { boundProjects, constraintFinder, hasTag, quoted, reasonsOf } from './constraints';
import { crossingsOf } from './crossings';
import { evidenceOf, routeFinder } from './routes';

interface Fault {
  message: string;
  details: string[];
  /** From the imported project to the one that has a forbidden tag. */
  route?: ProjectEdge[];
}

/** Imports between projects that `depConstraints` forbid. */
export const tagConstraint: Rule = (context) => {
  const { graph, config } = context;
  if (!config.depConstraints?.length) return [];
  const constraintsOf = constraintFinder(config);
  const faultUnder = constraintJudge(graph);
  const judge = (from: Project, to: Project): Fault | undefined => {
    const constraints = constraintsOf(from);
    for (const constraint of constraints) {
      const fault = faultUnder(constraint, from, to);
      if (fault) return { ...fault, details: [...fault.details, ...reasonsOf(constraint)] };
    }
    if (constraints.length > 0) return undefined;
    return {
      message: `${from.name} imports ${to.name}, but no constraint covers ${from.name}, so it may import no project`,
      details: [`${tagsText(from)} Tag it in ${from.configFile}, or add a constraint for it to ${config.file}.`],
    };
  };

  const faultsFrom = memoize((_: Project) => new Map<Project, Fault | undefined>());
  const faulty = crossingsOf(graph).flatMap(({ edge, from, to }) => {
    const fault = getOrAdd(faultsFrom(from), to, () => judge(from, to));
    return fault ? { edge, fault } : [];
  });
  prepareViolations(
    context,
    'tag-constraint',
    faulty.map(({ edge }) => edge),
  );
  return faulty.flatMap(({ edge, fault: { route, ...words } }) =>
    importViolation(context, 'tag-constraint', [edge], { ...words, ...(route && evidenceOf(graph, edge, route)) }),
  );
};

function constraintJudge(graph: Graph): (constraint: DepConstraint, from: Project, to: Project) => Fault | undefined {
  const routesTo = once(() => routeFinder(graph));
  const routesToTags = memoize((tags: string[]) =>
    routesTo()(graph.projects.filter((project) => tags.some((tag) => hasTag(project, tag)))),
  );
  return (constraint, from, to) => {
    const { onlyDependOnLibsWithTags: only, notDependOnLibsWithTags: not } = constraint;
    const start = `${from.name} imports ${to.name}, but ${boundProjects(constraint)}`;
    if (only?.length === 0 && to.tags.length > 0)
      return { message: `${start} may depend only on projects with no tags`, details: [tagsText(to)] };
    if (only?.length && !only.some((tag) => hasTag(to, tag)))
      return { message: `${start} may depend only on ${quoted(only, 'or')}`, details: [tagsText(to)] };
    const route = not?.length ? routesToTags(not)(to) : undefined;
    if (!not || !route) return undefined;
    const tagged = route.at(-1)?.to ?? to;
    const through = tagged === to ? '' : `, and ${to.name} depends on ${tagged.name}`;
    return { message: `${start} may not depend on ${quoted(not, 'or')}${through}`, details: [tagsText(tagged)], route };
  };
}

function tagsText({ name, tags }: Project): string {
  // Nx makes a tag of every keyword in package.json, and there can be dozens.
  const written = tags.filter((tag) => !tag.startsWith('npm:'));
  if (written.length > 0) return `${name} is tagged ${quoted(written, 'and')}.`;
  return tags.length > 0
    ? `${name} has only the "npm:" tags that Nx takes from its package.json.`
    : `${name} has no tags.`;
}
