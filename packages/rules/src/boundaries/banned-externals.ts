import {
  type DepConstraint,
  type Graph,
  groupBy,
  type Import,
  memoize,
  once,
  type Project,
  type Rule,
  type RuleContext,
  type Violation,
  wildcardMatcher,
} from '@nx-strata/model';
import { importViolation, prepareViolations } from '../import-violation';
import { boundProjects, constraintFinder, quoted, reasonsOf } from './constraints';
import { crossingsOf } from './crossings';
import { externalPackageOf, isDeclared, isInstalled } from './packages';
import { evidenceOf, routeFinder } from './routes';

const matcherOf = memoize(wildcardMatcher);

type Report = (
  edge: Import,
  constraint: DepConstraint,
  fields: Pick<Violation, 'message'> & Partial<Violation>,
) => void;

/** Packages that `bannedExternalImports` or `allowedExternalImports` forbid. */
export const bannedExternals: Rule = (context) => {
  const { graph, config } = context;
  if (!config.depConstraints?.some(limitsPackages)) return [];
  const allConstraintsOf = constraintFinder(config);
  const constraintsOf = memoize((project: Project) => allConstraintsOf(project).filter(limitsPackages));
  const violations: Violation[] = [];
  const report: Report = (edge, constraint, fields) => {
    const allowed = constraint.allowedExternalImports;
    const list = allowed
      ? [`It may import ${allowed.length > 0 ? `only ${quoted(allowed, 'and')}` : 'no package'}.`]
      : [];
    const details = [...list, ...reasonsOf(constraint)];
    const kind = edge.from.test ? 'constraint-test' : undefined;
    violations.push(
      ...importViolation(context, 'banned-package', [edge], {
        ...fields,
        ...(kind && { kind }),
        ...(details[0] && { details }),
      }),
    );
  };

  const externals = graph.files.flatMap(({ project, imports }) => (project ? imports.filter(externalPackageOf) : []));
  const banned = externals.flatMap((edge) => {
    const constraint = constraintsOf(edge.from.project!).find((one) => bans(graph, one, edge, edge.specifier));
    return constraint ? { edge, constraint } : [];
  });
  prepareViolations(
    context,
    'banned-package',
    banned.map(({ edge }) => edge),
  );
  for (const { edge, constraint } of banned) {
    report(edge, constraint, {
      message: `${edge.from.project!.name} imports ${edge.specifier}, which ${boundProjects(constraint)} may not`,
    });
  }
  if (config.checkNestedExternalImports) reportNested(context, externals, constraintsOf, report);
  return violations;
};

/** Imports of projects that lead, at any depth, to a package that the importer may not have. */
function reportNested(
  { graph }: RuleContext,
  externals: Import[],
  constraintsOf: (project: Project) => DepConstraint[],
  report: Report,
): void {
  const routesTo = once(() => routeFinder(graph));
  const bannedUnder = memoize((constraint: DepConstraint) => {
    // Nx's graph holds packages and not their subpaths, so the lint rule judges these by name alone.
    const banned = externals.filter((edge) => bans(graph, constraint, edge, edge.resolution.package!));
    const byProject = groupBy(banned, ({ from }) => from.project!);
    return { byProject, routeFrom: routesTo()([...byProject.keys()]) };
  });
  for (const { edge, from, to } of crossingsOf(graph)) {
    const constraint = constraintsOf(from).find((one) => bannedUnder(one).routeFrom(to));
    if (!constraint) continue;
    const { byProject, routeFrom } = bannedUnder(constraint);
    const route = routeFrom(to)!;
    const last = byProject.get(route.at(-1)?.to ?? to)![0]!;
    report(edge, constraint, {
      message: `${from.name} imports ${to.name} and through it ${last.resolution.package}, which ${boundProjects(constraint)} may not`,
      ...evidenceOf(graph, edge, route, [last]),
    });
  }
}

function limitsPackages({ allowedExternalImports, bannedExternalImports }: DepConstraint): boolean {
  return allowedExternalImports !== undefined || Boolean(bannedExternalImports?.length);
}

function bans(graph: Graph, constraint: DepConstraint, edge: Import, specifier: string): boolean {
  const matches = (pattern: string): boolean => matcherOf(pattern)(specifier);
  const name = edge.resolution.package!;
  if (constraint.bannedExternalImports?.some((pattern) => pattern !== '*' && matches(pattern))) return true;
  const isLeftOut =
    constraint.bannedExternalImports?.includes('*') || constraint.allowedExternalImports?.some(matches) === false;
  // A bundler's alias looks like a package too, and a ban that does not name it was not meant for it.
  return isLeftOut && (isDeclared(graph, edge, name) || isInstalled(graph, edge, name));
}
