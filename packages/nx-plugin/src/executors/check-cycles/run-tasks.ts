import type { ExecutorContext } from '@nx/devkit';
import { describeUpdate, updateBaseline, withWorkspace } from '@nx-strata/check';
import { groupBy, joinPath, StrataError, type Workspace } from '@nx-strata/model';
import { failureLines, printable } from '@nx-strata/report';
import { RUN_VARIABLE } from '../../plugin/names';
import { taskReporter } from './report-tasks';
import { Reporters } from './reporters';
import { checkOptions, type Outcome, type Task } from './task';

/** Runs the tasks on one analysis for each config. It never throws: Nx would fail the whole batch with a stack trace. */
export function runTasks(
  tasks: Task[],
  beside: Pick<Task, 'project' | 'target'>[],
  context: ExecutorContext,
): Map<Task, Outcome> {
  const outcomes = new Map<Task, Outcome>();
  const attempt = (some: Task[], work: () => void): void => {
    try {
      work();
    } catch (error) {
      for (const task of some) outcomes.set(task, failure(error, task, some[0]!));
    }
  };
  for (const group of groupBy(tasks, ({ options }) => `${options.config}\0${options.baseline}`).values()) {
    const { config, baseline } = group[0]!.options;
    attempt(group, () => {
      for (const task of group) checkOptions(task.options);
      checkOutputs(group);
      withWorkspace({ root: context.root, config, nxGraph: context.projectGraph }, (workspace) => {
        const outcomeOf = baseline
          ? recorder(workspace, group, context)
          : taskReporter(workspace, group, beside, context);
        for (const task of group)
          attempt([task], () => outcomes.set(task, withCacheNotice(outcomeOf(task), task, context)));
      });
    });
  }
  return outcomes;
}

function failure(error: unknown, task: Task, speaker: Task): Outcome {
  const lines = failureLines(error);
  return {
    success: false,
    terminalOutput: `nx-strata: ${(task === speaker ? lines : lines.slice(0, 1)).join('\n')}\n`,
  };
}

function checkOutputs(tasks: Task[]): void {
  for (const [output, same] of groupBy(tasks, ({ options }) => options.output)) {
    if (!output || same.length === 1) continue;
    throw new StrataError(
      `Several tasks would write ${output}. Put {projectName} in "output", or run "nx-strata check --output" for one report of the whole workspace.`,
    );
  }
}

/** Writes the baseline once for all the tasks. */
function recorder(workspace: Workspace, tasks: Task[], context: ExecutorContext): (task: Task) => Outcome {
  const { NX_SKIP_NX_CACHE, [RUN_VARIABLE]: run } = process.env;
  const mayBeReplayed = (task: Task): boolean =>
    isCached(task, context) && !(run && inputsOf(task, context).includes(RUN_VARIABLE));
  if (NX_SKIP_NX_CACHE !== 'true' && tasks.some(mayBeReplayed)) {
    throw new StrataError('Nx would cache this run, and the next one would write no baseline. Add --skip-nx-cache.');
  }
  const projects = tasks.map(({ project }) => project);
  const { steward, orphans } = new Reporters(workspace, context, projects);
  if (projects.includes(steward!)) projects.push(...orphans);
  const update = updateBaseline(workspace, { projects, prune: tasks[0]!.options.baseline === 'prune' });
  const text = `${describeUpdate(update)}\n`;
  return (task) => ({ success: true, terminalOutput: '', ...(task === tasks[0] && { notice: text }) });
}

/** A config that Nx does not hash can change under a cached pass. */
function withCacheNotice(outcome: Outcome, task: Task, context: ExecutorContext): Outcome {
  const config = task.options.config && joinPath('.', task.options.config);
  if (!config || !isCached(task, context) || inputsOf(task, context).includes(config)) return outcome;
  const notice = `${printable(config)} is not an input of this target, so a change to it may leave a cached pass standing. Set "config" in the plugin's options in nx.json.\n`;
  return { ...outcome, notice: (outcome.notice ?? '') + notice };
}

function isCached({ project, target }: Task, { projectGraph }: ExecutorContext): boolean {
  return projectGraph.nodes[project]?.data.targets?.[target]?.cache === true;
}

function inputsOf({ project, target }: Task, { projectGraph }: ExecutorContext): string {
  return JSON.stringify(projectGraph.nodes[project]?.data.targets?.[target]?.inputs ?? []);
}
