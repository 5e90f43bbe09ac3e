import { type Finding, groupBy, memoize, plural, type Report } from '@nx-strata/model';
import { createColors } from 'picocolors';
import type { Colors } from 'picocolors/types';
import type { ReportFormat } from '../formats';
import { findingText, headline, placeText } from './finding';

/** Per rule: how many findings are shown in full, and how many at all. No error is ever left out. */
const LIMITS = { error: { full: 20, listed: Infinity }, warn: { full: 5, listed: 15 } };

/** For a person in a hurry. Errors come last, next to the summary, where a terminal leaves them in view. */
export const text: ReportFormat = (report, { graph }, { color, verbose = false }) => {
  const colors = createColors(color);
  const linesOf = memoize((file: string) => graph.sources.read(file)?.split(/\r\n?|\n/) ?? []);
  const blocks: string[] = [];
  for (const severity of ['warn', 'error'] as const) {
    const { full, listed } = verbose ? { full: Infinity, listed: Infinity } : LIMITS[severity];
    for (const [rule, findings] of byRule(report.findings, severity)) {
      for (const finding of findings.slice(0, full))
        blocks.push(findingText(finding, linesOf(finding.file), colors, verbose));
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

function byRule(findings: Finding[], severity: Finding['severity']): [string, Finding[]][] {
  const groups = groupBy(
    findings.filter((finding) => finding.severity === severity),
    ({ rule }) => rule,
  );
  return [...groups].sort(([a], [b]) => (a < b ? -1 : 1));
}

function summaryText({ summary, findings }: Report, colors: Colors): string {
  const count = (severity: Finding['severity'], total: number, noun: string): string[] => {
    const rules = byRule(findings, severity).map(([rule, found]) => `${found.length} ${rule}`);
    const paint = severity === 'error' ? colors.red : colors.yellow;
    return total === 0 ? [] : [`${colors.bold(paint(plural(total, noun)))} (${rules.join(', ')})`];
  };
  const found = [...count('error', summary.errors, 'error'), ...count('warn', summary.warnings, 'warning')];
  const baselined = summary.baselined ? ` ${plural(summary.baselined, 'finding')} baselined.` : '';
  const scope = `${plural(summary.projects, 'project')}, ${plural(summary.files, 'file')} and ${plural(summary.imports, 'import')}`;
  return `${found.join(', ') || colors.green('No problems')}.${baselined} ${colors.dim(`Checked ${scope}.`)}`;
}
