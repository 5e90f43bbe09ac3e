// `nx affected` runs the tasks of a changed project and its dependents. A change that ends a finding
// leaves its exception stale, so the changed project has to be among those that report that.
import {
  importsWhere,
  isDownstreamRule,
  isHiddenFromNx,
  reachable,
  type RuleName,
  severityOf,
  sortedUnique,
  type SourceFile,
  type Violation,
  type Workspace,
} from '@nx-strata/model';
import { stewardOf } from './selection';

/**
 * Adds to stale exceptions the other projects whose change can have made them so. One finding is
 * enough to fail a task, so each project is added to the first that it can have caused.
 */
export function withTheirCauses({ graph, config }: Workspace, stale: Violation[]): Violation[] {
  const steward = stewardOf(graph.projects);
  if (!steward) return stale;
  const visited = new Set<SourceFile>();
  const told = new Set<string>();

  /** The projects that some files lead into by an import that Nx's graph lacks, directly or not. */
  const farEndsBehind = (files: readonly SourceFile[]): string[] => {
    const unvisited = reachable(
      files.filter((file) => !visited.has(file)),
      {
        from: ({ imports }) => imports,
        target: ({ target }) => (target && !visited.has(target) ? target : null),
      },
    );
    for (const file of unvisited) visited.add(file);
    const hidden = importsWhere([...unvisited], (edge) => isHiddenFromNx(graph, edge));
    return hidden.map(({ toProject }) => toProject?.name ?? steward);
  };

  return stale.map((violation) => {
    const { lapsed, projects, rule, kind } = violation;
    if (!lapsed || told.size === graph.projects.length || severityOf(config, rule, kind) !== 'error') return violation;
    // Any project may have stopped loading a file or a remote, and that leaves no trace to follow.
    const causes = lapsed.rules.every(followsImports)
      ? farEndsBehind(lapsed.files)
      : graph.projects.map(({ name }) => name);
    const others = causes.filter((name) => !told.has(name));
    for (const name of others) told.add(name);
    if (others.length === 0) return violation;
    return { ...violation, projects: sortedUnique([...(projects.length > 0 ? projects : [steward]), ...others]) };
  });
}

/** The last two are judged on one project's own files and on what those import, like the rest. */
function followsImports(rule: RuleName): boolean {
  return isDownstreamRule(rule) || rule === 'hidden-dependency' || rule === 'bundler-entry';
}
