import { type Finding, groupBy, plural } from '@nx-strata/model';
import { createColors } from 'picocolors';
import type { ReportFormat } from '../formats';
import { sourceLines } from '../source-lines';
import { findingText, headline, placeText } from './finding';
import { printable } from './printable';
import { byRule, summaryText } from './summary';

/** Per rule: how many findings are shown in full, and how many more get a line. No error is ever left out. */
const LIMITS = { error: { full: 10, listed: Infinity }, warn: { full: 3, listed: 7 } };
const NOUNS = { error: 'error', warn: 'warning' };

/** For a person in a hurry. Errors come last, next to the summary, where a terminal leaves them in view. */
export const text: ReportFormat = (report, { graph }, { color, verbose = false, width }) => {
  const colors = createColors(color);
  const linesOf = sourceLines(graph);
  const blocks: string[] = [];
  for (const severity of ['warn', 'error'] as const) {
    const { full, listed } = LIMITS[severity];
    for (const [, findings] of byRule(report.findings, severity)) {
      const examples = new Set(verbose ? findings : mostTelling(findings, full));
      const rest = findings.filter((finding) => !examples.has(finding));
      for (const finding of findings) {
        if (examples.has(finding)) blocks.push(findingText(finding, linesOf(finding.file), { colors, verbose, width }));
      }
      if (rest.length === 0) continue;
      const message = `${plural(rest.length, `more ${NOUNS[severity]}`)}. Pass --verbose to see each in full.`;
      const lines = rest.slice(0, listed).map((one) => `  ${colors.cyan(placeText(one))}  ${printable(one.message)}`);
      if (rest.length > listed) lines.push(colors.dim(`  … and ${rest.length - listed} more`));
      blocks.push([headline({ ...rest[0]!, message }, colors), ...lines].join('\n'));
    }
  }
  return `${[...blocks, summaryText(report, colors)].join('\n\n')}\n`;
};

/** The largest cycles, and then findings that say different things before the repeats of one. */
function mostTelling(findings: Finding[], count: number): Finding[] {
  const repeats = new Map<Finding, number>();
  for (const same of groupBy(findings, ({ message }) => message).values())
    same.forEach((finding, index) => repeats.set(finding, index));
  const size = ({ rule, members = [] }: Finding): number => (rule.endsWith('-cycle') ? members.length : 0);
  return findings.toSorted((a, b) => size(b) - size(a) || repeats.get(a)! - repeats.get(b)!).slice(0, count);
}
