import { createProjectGraphAsync, formatFiles, getPackageManagerCommand, logger, type Tree } from '@nx/devkit';
import { withWorkspace } from '@nx-strata/check';
import { groupBy, plural, type Report, StrataError } from '@nx-strata/model';
import { printable } from '@nx-strata/report';
import { registerPlugin } from './register';
import { type Survey, survey } from './survey';

export interface InitOptions {
  /** Whether to record today's findings. Without it, a person at a terminal is asked. */
  baseline?: boolean;
  skipFormat?: boolean;
}

export default async function init(tree: Tree, options: InitOptions = {}): Promise<() => void> {
  const target = registerPlugin(tree);
  const found = await surveyOf(tree);
  const lines = typeof found === 'string' ? [found] : [...found.notes, findingsText(found.report)];
  let offersBaseline = false;
  if (typeof found !== 'string') {
    const { config, baseline, report } = found;
    if (config && !tree.exists(config.file)) tree.write(config.file, config.text);
    if (baseline && (options.baseline ?? (await asksForBaseline(report)))) {
      tree.write(baseline.file, baseline.text);
      lines.push(`Recorded them in ${baseline.file}, so only new findings are reported. Commit it.`);
    } else offersBaseline = baseline !== undefined;
  }
  if (!options.skipFormat) await formatFiles(tree);

  // Nx calls this after its list of changed files, so the next step is the last thing on the screen.
  return () => {
    const { exec } = getPackageManagerCommand();
    const steps = [
      ...(offersBaseline
        ? [
            ['nx-strata check', 'see the findings'],
            ['nx-strata baseline', 'accept them for now, so that only new ones fail'],
          ]
        : []),
      [`nx affected -t ${target}`, 'add this to CI'],
    ];
    const width = Math.max(...steps.map(([command]) => command!.length));
    const next = steps.map(([command, purpose]) => `  ${exec} ${command!.padEnd(width)}  # ${purpose}`);
    logger.info(['', ...lines, '', 'Next:', ...next].map(printable).join('\n'));
  };
}

/** The plugin is registered whatever state the workspace is in, so a failure here is only told. */
async function surveyOf({ root }: Tree): Promise<Survey | string> {
  const nxGraph = await createProjectGraphAsync({ exitOnError: false }).catch(() => undefined);
  try {
    // Without the cache, so that a dry run writes nothing.
    return withWorkspace({ root, nxGraph, cache: false }, survey);
  } catch (error) {
    if (error instanceof StrataError) return `The workspace could not be checked: ${error.message}`;
    throw error;
  }
}

function findingsText({ summary, findings }: Report): string {
  if (findings.length === 0) return `The check passes${summary.baselined ? ' with the baseline' : ''}.`;
  const rules = [...groupBy(findings, ({ rule }) => rule)].map(([rule, all]) => `${all.length} ${rule}`);
  return `The check finds ${plural(summary.errors, 'error')} and ${plural(summary.warnings, 'warning')} today (${rules.join(', ')}).`;
}

async function asksForBaseline(report: Report): Promise<boolean> {
  const { stdin, stdout, env } = process;
  const isAttended = stdin.isTTY && stdout.isTTY && !env['CI'] && env['NX_INTERACTIVE'] === 'true';
  if (!isAttended || report.summary.errors === 0) return false;
  const { createInterface } = require('node:readline/promises') as typeof import('node:readline/promises');
  const terminal = createInterface({ input: stdin, output: stdout });
  terminal.on('SIGINT', () => process.exit(130));
  const closed = new Promise<string>((resolve) => terminal.on('close', () => resolve('no')));
  const question = `${findingsText(report)}\nRecord them in a baseline, so that only new ones fail? (Y/n) `;
  const answer = await Promise.race([terminal.question(question).catch(() => 'no'), closed]);
  terminal.close();
  return /^(?:y|yes)?$/i.test(answer.trim());
}
