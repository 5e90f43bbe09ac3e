import { checkWorkspace } from '@nx-strata/check';
import { plural, StrataError } from '@nx-strata/model';
import { REPORT_FORMATS } from '@nx-strata/report';
import { type Command, inWorkspace, WORKSPACE_FLAGS } from '../command';
import { chooseFormat, projectPatterns } from '../flags';
import { emit, usesColor } from '../terminal';

export const check: Command = {
  operands: ['[dir]'],
  help: 'Check layers and cycles',
  flags: [...WORKSPACE_FLAGS, 'format', 'output', 'projects', 'max-warnings', 'no-baseline', 'verbose'],
  formats: Object.keys(REPORT_FORMATS),
  run([folder], flags) {
    const render = chooseFormat(flags.format, REPORT_FORMATS);
    const width = flags.output || !process.stdout.isTTY ? undefined : process.stdout.columns;
    const maxWarnings = warningLimit(flags['max-warnings']);
    const [{ errors, warnings }, text] = inWorkspace(folder, flags, (workspace) => {
      const projects = projectPatterns(flags);
      // With `projects`, other findings come first and are shown.
      const isBrief = render === REPORT_FORMATS['text'] && !flags.verbose && !projects;
      const report = checkWorkspace(workspace, {
        projects,
        baseline: !flags['no-baseline'],
        advice: isBrief ? 'examples' : true,
      });
      return [
        report.summary,
        render(report, workspace, { color: usesColor(flags), verbose: flags.verbose, width }),
      ] as const;
    });
    emit(text, flags);
    if (flags.output)
      process.stderr.write(`Wrote ${flags.output}: ${plural(errors, 'error')}, ${plural(warnings, 'warning')}.\n`);
    if (warnings > maxWarnings)
      process.stderr.write(`${plural(warnings, 'warning')}, and --max-warnings allows ${maxWarnings}.\n`);
    return errors > 0 || warnings > maxWarnings ? 1 : 0;
  },
};

function warningLimit(flag: string | undefined): number {
  // -1 is ESLint's way to say no limit.
  if (flag === undefined || flag === '-1') return Infinity;
  if (!/^\d+$/.test(flag)) throw new StrataError(`--max-warnings must be a whole number, not "${flag}".`);
  return Number(flag);
}
