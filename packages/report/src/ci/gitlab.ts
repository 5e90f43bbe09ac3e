import { fingerprints } from '../fingerprints';
import type { ReportFormat } from '../formats';
import { paragraphs } from '../markdown/escape';
import { sourceLines } from '../source-lines';
import { plainExplanation } from '../text/finding';
import { printable } from '../text/printable';
import { pathsInCheckout } from './checkout';

/** A Code Quality report, which is a list of Code Climate issues. */
export const gitlab: ReportFormat = ({ findings }, workspace) => {
  const prints = fingerprints(findings, sourceLines(workspace));
  const inCheckout = pathsInCheckout(workspace);
  const issues = findings.map((finding, index) => {
    const body = paragraphs(plainExplanation(finding));
    return {
      type: 'issue',
      engine_name: 'nx-strata',
      check_name: finding.rule,
      description: printable(finding.message),
      ...(body && { content: { body } }),
      categories: ['Bug Risk'],
      severity: finding.severity === 'error' ? 'major' : 'minor',
      fingerprint: prints[index],
      location: { path: inCheckout(finding.file), lines: { begin: finding.line, end: finding.line } },
    };
  });
  return `${JSON.stringify(issues, null, 2)}\n`;
};
