import type { ExecutorContext } from '@nx/devkit';
import { checkWorkspace, reportOf, selector, withWorkspace } from '@nx-strata/check';
import { StrataError } from '@nx-strata/model';
import { REPORT_FORMATS } from '@nx-strata/report';

export interface Task {
  project: string;
  options: { config?: string };
}

export interface Outcome {
  success: boolean;
  terminalOutput: string;
}

/** Checks the workspace once, and gives each task its own project's findings. */
export function runTasks(tasks: Task[], context: ExecutorContext): Outcome[] {
  try {
    const options = { root: context.root, config: tasks[0]?.options.config, nxGraph: context.projectGraph };
    return withWorkspace(options, (workspace) => {
      const { graph } = workspace;
      const { findings } = checkWorkspace(workspace, { projects: tasks.map(({ project }) => project) });
      return tasks.map(({ project }) => {
        const report = reportOf(graph, findings.filter(selector([project], graph.projects)));
        const terminalOutput = REPORT_FORMATS['text']!(report, workspace, { color: false });
        return { success: report.summary.errors === 0, terminalOutput };
      });
    });
  } catch (error) {
    if (!(error instanceof StrataError)) throw error;
    return tasks.map(() => ({ success: false, terminalOutput: `nx-strata: ${error.message}\n` }));
  }
}
