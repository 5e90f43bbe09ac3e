import type { ExecutorContext } from '@nx/devkit';
import { runTasks, type Task } from './run-tasks';

/** One task in a process of its own, as with `--batch=false`. */
export default async function checkCycles(
  options: Task['options'],
  context: ExecutorContext,
): Promise<{ success: boolean }> {
  const { success, terminalOutput } = runTasks([{ project: context.projectName!, options }], context)[0]!;
  // Nx ends the process as soon as this returns, whatever is still on its way down the pipe.
  await new Promise((resolve) => process.stdout.write(terminalOutput, resolve));
  return { success };
}
