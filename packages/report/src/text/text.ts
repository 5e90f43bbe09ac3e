import { type Finding, LEAST_LINES, mostTellingFirst, plural, TEXT_LIMITS } from '@nx-strata/model';
import { createColors } from 'picocolors';
import type { ReportFormat } from '../formats';
import { sourceLines } from '../source-lines';
import { findingText, headline, placeText } from './finding';
import { printable } from './printable';
import { byRule, summaryText } from './summary';

const NOUNS = { error: 'error', warn: 'warning' };

/** For a person in a hurry. Errors come last, next to the summary, where a terminal leaves them in view. */
export const text: ReportFormat = (report, workspace, { color, verbose = false, width }) => {
  const colors = createColors(color);
  const linesOf = sourceLines(workspace);
  const blocks: string[] = [];
  const said = new Set<string>();
  for (const severity of ['warn', 'error'] as const) {
    const { least, lines: budget, listed } = TEXT_LIMITS[severity];
    for (const [, findings] of byRule(report.findings, severity)) {
      const examples = new Set<Finding>();
      let used = 0;
      for (const finding of verbose ? findings : mostTellingFirst(findings)) {
        if (!verbose && examples.size >= least && used >= budget) break;
        const shown = verbose ? finding : withoutRepeats(finding, said);
        blocks.push(findingText(shown, linesOf(finding.file), { colors, verbose, width }));
        examples.add(finding);
        used += Math.max(blocks.at(-1)!.split('\n').length, LEAST_LINES);
      }
      const rest = findings.filter((finding) => !examples.has(finding));
      if (rest.length === 0) continue;
      const message = `${plural(rest.length, `more ${NOUNS[severity]}`)}. Pass --verbose to see each in full.`;
      const lines = rest.slice(0, listed).map((one) => `  ${colors.cyan(placeText(one))}  ${printable(one.message)}`);
      if (rest.length > listed) lines.push(colors.dim(`  … and ${rest.length - listed} more`));
      blocks.push([headline({ ...rest[0]!, message }, colors), ...lines].join('\n'));
    }
  }
  return `${[...blocks, summaryText(report, colors)].join('\n\n')}\n`;
};

/** The first paragraph is the finding's own. A later one is often a note that holds for many, and once is enough. */
function withoutRepeats(finding: Finding, said: Set<string>): Finding {
  const details = finding.details?.filter((paragraph, index) => index === 0 || !said.has(paragraph));
  for (const paragraph of details ?? []) said.add(paragraph);
  return { ...finding, details };
}
