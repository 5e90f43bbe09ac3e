import { plural } from '@nx-strata/model';
import { createColors } from 'picocolors';
import type { ReportFormat } from '../formats';
import { sourceLines } from '../source-lines';
import { findingText, headline, placeText } from './finding';
import { byRule, summaryText } from './summary';

/** Per rule: how many findings are shown in full, and how many at all. No error is ever left out. */
const LIMITS = { error: { full: 20, listed: Infinity }, warn: { full: 5, listed: 15 } };

/** For a person in a hurry. Errors come last, next to the summary, where a terminal leaves them in view. */
export const text: ReportFormat = (report, { graph }, { color, verbose = false, width }) => {
  const colors = createColors(color);
  const linesOf = sourceLines(graph);
  const blocks: string[] = [];
  for (const severity of ['warn', 'error'] as const) {
    const { full, listed } = verbose ? { full: Infinity, listed: Infinity } : LIMITS[severity];
    for (const [rule, findings] of byRule(report.findings, severity)) {
      for (const finding of findings.slice(0, full))
        blocks.push(findingText(finding, linesOf(finding.file), { colors, verbose, width }));
      if (findings.length <= full) continue;
      const brief = findings
        .slice(full, listed)
        .map((finding) => `${headline(finding, colors)}\n  ${colors.cyan(placeText(finding))}`);
      const left =
        findings.length > listed ? `… and ${plural(findings.length - listed, `more ${rule} warning`)}. ` : '';
      blocks.push([...brief, colors.dim(`${left}Pass --verbose to see each in full.`)].join('\n'));
    }
  }
  return `${[...blocks, summaryText(report, colors)].join('\n\n')}\n`;
};
