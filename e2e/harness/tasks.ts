import type { Run } from './workspace';

export interface TaskRun {
  cached: boolean;
  output: string;
}

/** The tasks of one target by project, from a run with `--output-style=static`. */
export function tasksOf({ output }: Run, target = 'check-cycles'): Record<string, TaskRun> {
  const blocks = output.split(/^> nx run /m).slice(1);
  const tasks = blocks.flatMap((block): [string, TaskRun][] => {
    const [, project, name, rest, text] = /^"?([^\s:]+)"?:(\S+)(.*)\n([^]*)/.exec(block)!;
    const cached = /\[(?:local cache|remote cache|existing outputs)/.test(rest!);
    return name === target ? [[project!, { cached, output: text!.split(/^ NX |^ +Run duration:/m)[0]!.trim() }]] : [];
  });
  return Object.fromEntries(tasks);
}

/** The projects whose task ran, and did not come from the cache. */
export function ranIn(run: Run, target?: string): string[] {
  const tasks = Object.entries(tasksOf(run, target));
  return tasks.flatMap(([project, { cached }]) => (cached ? [] : project)).sort();
}

export function failedIn({ output }: Run): string[] {
  const list = output.split('Failed tasks:')[1] ?? '';
  return Array.from(list.matchAll(/^- (\S+):\S+$/gm), ([, project]) => project!).sort();
}
