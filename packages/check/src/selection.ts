import { type Finding, isRecord, matchProjects, nearestPattern, type Project, StrataError } from '@nx-strata/model';

/** The project that answers for findings in files of no project, so that some task or shard always reports them. */
export function stewardOf(
  projects: readonly (Pick<Project, 'name' | 'root'> & { targets?: object })[],
): string | undefined {
  // The plugin has to choose before the projects have names, and marks its choice.
  const isMarked = (target: unknown): boolean =>
    isRecord(target) && isRecord(target['metadata']) && target['metadata']['steward'] === true;
  const chosen =
    projects.find(({ targets = {} }) => Object.values(targets).some(isMarked)) ??
    projects.find(({ root }) => root === '.');
  return chosen?.name ?? projects.map(({ name }) => name).sort()[0];
}

/** Tells whether a run on the projects that match `patterns` reports a finding. With no patterns, it reports all. */
export function selector(
  patterns: readonly string[] | undefined,
  projects: Project[],
): (finding: Pick<Finding, 'projects'>) => boolean {
  if (!patterns) return () => true;
  const names = new Set(matchProjects(patterns, projects).map(({ name }) => name));
  if (names.size === 0) {
    throw new StrataError(`No project matches "${patterns.join(',')}".${nearestPattern(patterns, projects)}`);
  }
  const hasSteward = names.has(stewardOf(projects)!);
  return (finding) => (finding.projects.length === 0 ? hasSteward : finding.projects.some((name) => names.has(name)));
}
