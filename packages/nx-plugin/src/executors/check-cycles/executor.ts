import type { ExecutorContext } from '@nx/devkit';
import { runTasks } from './run-tasks';
import type { Options } from './task';

/** One task in a process of its own, as with `--batch=false`. Such tasks share the cache of per-file facts. */
export default async function checkCycles(options: Options, context: ExecutorContext): Promise<{ success: boolean }> {
  const task = { project: context.projectName!, target: context.targetName!, options };
  const others = Object.values(context.taskGraph?.tasks ?? {}).filter(({ target }) => target.target === task.target);
  const outcome = runTasks([task], [...others.map(({ target }) => target), task], context).get(task)!;
  // Nx ends the process as soon as this returns, whatever is still on its way down the pipe.
  await new Promise((resolve) => process.stdout.write(outcome.terminalOutput + (outcome.notice ?? ''), resolve));
  return { success: outcome.success };
}
