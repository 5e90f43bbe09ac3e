import type { Report, Workspace } from '@nx-strata/model';
import type * as Judge from './judge';
import { type Judgement, judgementOf } from './judgement';
import { selector } from './selection';

export interface CheckScope extends Judge.JudgeOptions {
  /** Patterns as for `nx run-many -p`. The whole workspace is judged either way, so that shards agree with it. */
  projects?: readonly string[];
}

/** The one check behind the bin, the executor and the API. */
export function checkWorkspace(workspace: Workspace, scope: CheckScope = {}): Report {
  return judgeWorkspace(workspace, scope).report;
}

export function judgeWorkspace(
  workspace: Workspace,
  { projects, baseline = true, advice = true }: CheckScope = {},
): Judgement {
  const isSelected = projects && selector(projects, workspace.graph.projects);
  const whole = workspace.remember(JSON.stringify({ baseline, advice }), () => {
    // The rules take a while to load, and a kept result needs none.
    const { judge } = require('./judge') as typeof Judge;
    return judge(workspace, { baseline, advice });
  });
  if (!isSelected) return whole;
  return judgementOf(
    whole.report.summary,
    whole.report.findings.filter(isSelected),
    whole.baselined?.filter(isSelected),
  );
}
