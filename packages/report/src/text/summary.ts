import { compare, type Finding, groupBy, plural, type Report, type Summary } from '@nx-strata/model';

import type { Colors } from 'picocolors/types';
import { PLAIN } from './style';

/** The findings of one severity, by rule in alphabetical order. */
export function byRule(findings: Finding[], severity: Finding['severity']): [string, Finding[]][] {
  const groups = groupBy(
    findings.filter((finding) => finding.severity === severity),
    ({ rule }) => rule,
  );
  return [...groups].sort(([a], [b]) => compare(a, b));
}

/** For the formats whose readers cut a long list short. */
export function errorsFirst(findings: Finding[]): Finding[] {
  return findings.toSorted((a, b) => compare(a.severity, b.severity));
}

/** `2 errors, 1 warning`, or `No problems`. */
export function verdictOf({ errors, warnings }: Summary): string {
  const counts = [errors > 0 && plural(errors, 'error'), warnings > 0 && plural(warnings, 'warning')];
  return counts.filter(Boolean).join(', ') || 'No problems';
}

export function scopeOf({ projects, files, imports, baselined }: Summary): string {
  const excused = baselined ? `${plural(baselined, 'finding')} baselined. ` : '';
  return `${excused}Checked ${plural(projects, 'project')}, ${plural(files, 'file')} and ${plural(imports, 'import')}.`;
}

export function summaryText({ summary, findings }: Report, colors: Colors): string {
  const count = (severity: Finding['severity'], total: number, noun: string): string[] => {
    const rules = byRule(findings, severity).map(([rule, found]) => `${found.length} ${rule}`);
    const paint = severity === 'error' ? colors.red : colors.yellow;
    return total === 0 ? [] : [`${colors.bold(paint(plural(total, noun)))} (${rules.join(', ')})`];
  };
  const found = [...count('error', summary.errors, 'error'), ...count('warn', summary.warnings, 'warning')];
  return `${found.join(', ') || colors.green('No problems')}. ${colors.dim(scopeOf(summary))}`;
}

export function plainSummary(report: Report): string {
  return summaryText(report, PLAIN.colors);
}
