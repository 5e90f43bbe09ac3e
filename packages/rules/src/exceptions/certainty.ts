import { isEnabled, type RuleName, severityOf, type Workspace } from '@nx-strata/model';

/** Rules whose verdict on an import rests on its own file and on configs, whatever other source files hold. */
const LOCAL_RULES = new Set<RuleName>([
  'deep-import',
  'app-import',
  'non-buildable-import',
  'undeclared-package',
  'self-import',
  'unresolved',
  'unlayered',
]);

/** Whether this run would have seen a finding of the rule, in that file or anywhere. */
export type Certainty = (rule: RuleName, file?: string) => boolean;

/**
 * An exception is stale only if its finding is gone, and not merely out of this run's sight.
 * `isOldProblem` tells the files that were already broken when the exceptions were made.
 */
export function certaintyOf({ graph, config }: Workspace, isOldProblem: (file: string) => boolean): Certainty {
  const problems = graph.problems.filter(({ kind }) => kind !== 'extends');
  const broken = new Set(problems.map(({ file }) => file));
  const fresh = problems.filter(
    ({ file, kind }) => !isOldProblem(file) && severityOf(config, 'syntax', kind) !== 'off',
  );
  const hasBrokenConfig = fresh.some(({ kind }) => kind === 'config');
  // Nx's plugins infer the build targets, and only Nx knows what its graph lacks.
  const needsNx = (rule: RuleName): boolean =>
    rule === 'hidden-dependency' || (rule === 'non-buildable-import' && graph.sources.has('nx.json'));

  return (rule, file) => {
    if (!isEnabled(config, rule) || (!graph.nx && needsNx(rule))) return false;
    if (rule === 'syntax') return true;
    if (file !== undefined && broken.has(file)) return false;
    return fresh.length === 0 || (file !== undefined && LOCAL_RULES.has(rule) && !hasBrokenConfig);
  };
}
