import type { ExecutorContext, TaskGraph } from '@nx/devkit';
import { plural } from '@nx-strata/model';
import { runTasks } from './run-tasks';
import type { Options, Outcome } from './task';

interface Completion {
  task: string;
  result: { success: boolean; terminalOutput: string; startTime: number; endTime: number };
}

/** Every task that missed the cache, in one process. Nx prints a task's output only when it is yielded. */
export default async function* checkCyclesBatch(
  taskGraph: TaskGraph,
  options: Record<string, Options>,
  _overrides: unknown,
  context: ExecutorContext,
): AsyncGenerator<Completion> {
  const startTime = Date.now();
  const tasks = Object.keys(taskGraph.tasks)
    .sort()
    .map((id) => ({ ...taskGraph.tasks[id]!.target, id, options: options[id]! }));
  const outcomes = runTasks(tasks, tasks, context);
  const endTime = Date.now();
  // Nx hides the output of a task that passes, but not the batch's own.
  process.stdout.write(notices([...outcomes.values()]));
  for (const task of tasks) {
    const { success, terminalOutput } = outcomes.get(task)!;
    yield { task: task.id, result: { success, terminalOutput, startTime, endTime } };
  }
}

function notices(outcomes: Outcome[]): string {
  const said = new Set(outcomes.flatMap(({ notice }) => notice ?? []));
  const hidden = outcomes.reduce((sum, { success, warnings = 0 }) => sum + (success ? warnings : 0), 0);
  if (hidden > 0 && outcomes.length > 1)
    said.add(`${plural(hidden, 'warning')} in tasks that pass. If Nx hides their output, add --output-style=static.\n`);
  return [...said].map((text) => `nx-strata: ${text}`).join('');
}
