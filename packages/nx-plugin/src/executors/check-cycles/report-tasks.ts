import type { ExecutorContext } from '@nx/devkit';
import { judgeWorkspace } from '@nx-strata/check';
import { compare, type Finding, groupBy, memoize, plural, type Report, type Workspace } from '@nx-strata/model';
import { isColorWanted, printable, REPORT_FORMATS } from '@nx-strata/report';
import { writeAtomically } from '@nx-strata/workspace';
import { resolve } from 'node:path';
import { createColors } from 'picocolors';
import { Reporters } from './reporters';
import type { Outcome, Task } from './task';

const MAX_POINTERS = 5;

/** Judges the workspace once. The result makes the outcome of each of `tasks`. `beside` are all the tasks known to run. */
export function taskReporter(
  workspace: Workspace,
  tasks: Task[],
  beside: Pick<Task, 'project' | 'target'>[],
  context: ExecutorContext,
): (task: Task) => Outcome {
  const { graph } = workspace;
  const names = tasks.map(({ project }) => project);
  const reporters = new Reporters(workspace, context, names);
  const { report, baselined } = judgeWorkspace(workspace);
  const findingsOf = reporters.byProject(report.findings);
  const baselinedOf = baselined && reporters.byProject(baselined.map(({ projects }) => ({ projects })));
  const filesOf = groupBy(graph.files, ({ project }) => project?.name ?? reporters.steward);

  /** Of its own project alone, so that a cached report stays true. */
  const reportOf = (project: string, findings: Finding[]): Report => {
    const files = filesOf.get(project) ?? [];
    const imports = files.reduce((sum, file) => sum + file.imports.length, 0);
    const errors = findings.filter(({ severity }) => severity === 'error').length;
    const counts = { projects: 1, files: files.length, imports, errors, warnings: findings.length - errors };
    return {
      version: 1,
      summary: { ...counts, baselined: baselinedOf && (baselinedOf.get(project)?.length ?? 0) },
      findings,
    };
  };

  const targetOf = new Map(beside.map(({ project, target }) => [project, target]));
  const speakerOf = memoize((finding: Finding): string | undefined => {
    const running = reporters.of(finding).filter((name) => targetOf.has(name));
    return running.find((name) => name === graph.projectAt(finding.file)?.name) ?? running[0];
  });
  const color = isColorWanted();
  const verbose = context.isVerbose || process.env['NX_VERBOSE_LOGGING'] === 'true';

  /** A cycle of fifty projects fails fifty tasks. One of them shows it in full, and the others point there. */
  const textOf = (project: string, own: Finding[], shared: Finding[]): string => {
    const text = (findings: Finding[]): string =>
      REPORT_FORMATS['text']!(reportOf(project, findings), workspace, { color, verbose });
    if (shared.length === 0) return text(own);
    const pointers = shared
      .toSorted((a, b) => compare(a.severity, b.severity))
      .slice(0, verbose ? Infinity : MAX_POINTERS)
      .map((finding) => pointer(finding, `${speakerOf(finding)}:${targetOf.get(speakerOf(finding)!)}`, color));
    if (shared.length > pointers.length)
      pointers.push(`… and ${shared.length - pointers.length} more that other tasks show.\n`);
    // The last line is the summary, which must count both sorts.
    const [body, summary] = [
      text(own).replace(/.*\n$/, ''),
      text([...own, ...shared])
        .split('\n')
        .at(-2),
    ];
    return `${pointers.join('')}\n${body}${summary}\n`;
  };

  return ({ project, options: { format = 'text', output, maxWarnings = -1 } }) => {
    const findings = findingsOf.get(project) ?? [];
    const whole = reportOf(project, findings);
    const render = (): string => REPORT_FORMATS[format]!(whole, workspace, { color: false, verbose });
    if (output) writeAtomically(resolve(context.root, output), render());
    const { errors, warnings } = whole.summary;
    const hasTooMany = maxWarnings >= 0 && warnings > maxWarnings;
    const isOwn = (finding: Finding): boolean => (speakerOf(finding) ?? project) === project;
    const [own, shared] = [findings.filter(isOwn), findings.filter((finding) => !isOwn(finding))];
    const text = output || format === 'text' ? textOf(project, own, shared) : render();
    return {
      success: errors === 0 && !hasTooMany,
      terminalOutput: hasTooMany
        ? `${text}${plural(warnings, 'warning')}, and maxWarnings allows ${maxWarnings}.\n`
        : text,
      warnings: own.filter(({ severity }) => severity === 'warn').length,
    };
  };
}

function pointer({ severity, rule, message }: Finding, task: string, color: boolean): string {
  const { bold, dim, red, yellow } = createColors(color);
  const label = severity === 'error' ? red('error') : yellow('warn ');
  return `${bold(label)}  ${dim(rule)}  ${printable(message)}\n  ${dim(printable(`Shown in full by ${task}.`))}\n`;
}
