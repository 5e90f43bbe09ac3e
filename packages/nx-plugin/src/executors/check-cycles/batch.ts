import type { ExecutorContext, TaskGraph } from '@nx/devkit';
import { type Outcome, runTasks, type Task } from './run-tasks';

/** Every task that missed the cache, in one process. Nx prints a task's output only when it is yielded. */
export default async function* checkCyclesBatch(
  taskGraph: TaskGraph,
  options: Record<string, Task['options']>,
  _overrides: unknown,
  context: ExecutorContext,
): AsyncGenerator<{ task: string; result: Outcome }> {
  const ids = Object.keys(taskGraph.tasks).sort();
  const tasks = ids.map((id) => ({ project: taskGraph.tasks[id]!.target.project, options: options[id]! }));
  for (const [index, result] of runTasks(tasks, context).entries()) yield { task: ids[index]!, result };
}
