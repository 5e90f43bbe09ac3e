import {
  type AllowEntry,
  globMatcher,
  type Graph,
  type Import,
  isRegExpPattern,
  matchProjects,
  nearestPattern,
  pathMatcher,
  type Project,
  type RuleName,
  sortedUnique,
  specifierMatcher,
  type Violation,
  type Workspace,
} from '@nx-strata/model';
import type { Exception } from './exception';

/** What Nx's lint rule checks, and so what one of its `allow` patterns lifts. */
export const LINT_RULES: RuleName[] = [
  'tag-constraint',
  'banned-package',
  'deep-import',
  'app-import',
  'non-buildable-import',
  'eager-import',
  'undeclared-package',
  'self-import',
  'project-cycle',
];

/** Allowing a dependency does not make it safe: a crash at load or a missing file is excused only by name. */
const DEPENDENCY_RULES: RuleName[] = [...LINT_RULES, 'layer', 'file-cycle', 'federation-import', 'federation-cycle'];

interface Place {
  project?: Project;
  path?: string;
  edge?: Import;
}

/** The exceptions in the config's `allow`. */
export function allowExceptions(workspace: Workspace): Exception[] {
  const { graph, config } = workspace;
  return (config.allow ?? []).map((entry, index): Exception => {
    if (typeof entry === 'string') {
      const matches = specifierMatcher(entry);
      return { rules: LINT_RULES, covers: ({ specifier }) => matches(specifier) };
    }
    const [isFrom, isTo] = [placeMatcher(entry.from, graph), placeMatcher(entry.to, graph)];
    return {
      rules: entry.rules ?? DEPENDENCY_RULES,
      appliesTo: isFrom,
      covers: (edge) => isTo({ project: edge.toProject, path: edge.resolution.path, edge }),
      coversDeclared: ({ from, to }) => isFrom({ project: from }) && isTo({ project: to }),
      stale: () => staleEntry(workspace, entry, index, isFrom),
    };
  });
}

/** Each pattern may name projects, files or specifiers. The last one that matches decides. */
function placeMatcher(written: string | string[], graph: Graph): (place: Place) => boolean {
  const patterns = [written].flat().map((pattern) => {
    const negated = pattern.startsWith('!');
    return { negated, matches: patternMatcher(negated ? pattern.slice(1) : pattern, graph) };
  });
  return (place) => {
    const deciding = patterns.findLast(({ matches }) => matches(place));
    return deciding ? !deciding.negated : patterns[0]!.negated;
  };
}

function patternMatcher(pattern: string, graph: Graph): (place: Place) => boolean {
  if (pattern === '*') return () => true;
  if (isRegExpPattern(pattern)) {
    const expression = new RegExp(pattern.slice(1, -1));
    return ({ edge }) => edge !== undefined && expression.test(edge.specifier);
  }
  const projects = new Set<Project | undefined>(matchProjects([pattern], graph.projects));
  const [isPath, isName] = [pathMatcher([pattern]), globMatcher(pattern)];
  return ({ project, path, edge }) =>
    projects.has(project) ||
    (path !== undefined && isPath(path)) ||
    (edge !== undefined && (isName(edge.specifier) || isName(edge.resolution.package ?? '')));
}

function staleEntry(
  { graph, config }: Workspace,
  { from, to, rules }: AllowEntry,
  index: number,
  isFrom: (place: Place) => boolean,
): Violation {
  const importers = graph.files.filter(isFrom);
  const patterns = [from].flat();
  const detail =
    importers.length > 0
      ? 'No import that it covers breaks a rule. Remove it.'
      : `Its "from" matches no project and no file.${nearestPattern(patterns, graph.projects)}`;
  return {
    rule: 'stale-exception',
    kind: 'allow',
    message: `The allow entry from ${patterns.join(', ')} to ${[to].flat().join(', ')} excuses nothing`,
    ...config.locate(['allow', index]),
    projects: sortedUnique(importers.flatMap(({ project }) => project?.name ?? [])),
    details: [detail],
    // Without `rules` it covers federation too, which matters only where there is any.
    lapsed: {
      rules: rules ?? (graph.federation.microfrontends.length > 0 ? DEPENDENCY_RULES : LINT_RULES),
      files: importers,
    },
  };
}
