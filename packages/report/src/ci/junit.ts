import { type Finding, groupBy, isEnabled, type RuleName, RULES } from '@nx-strata/model';

import type { ReportFormat } from '../formats';
import { escapeMarkup } from '../markup';
import { type SourceLines, sourceLines } from '../source-lines';
import { findingText } from '../text/finding';

/**
 * A suite per rule and a test per finding. Errors fail and warnings are skipped, so that the report is red exactly
 * when the check is. A rule that found nothing is one passing test, since services reject a report with none.
 */
export const junit: ReportFormat = ({ findings }, workspace) => {
  const linesOf = sourceLines(workspace);
  const byRule = groupBy(findings, ({ rule }) => rule);
  const rules = (Object.keys(RULES) as RuleName[]).filter(
    (rule) => byRule.has(rule) || isEnabled(workspace.config, rule),
  );
  const suites = rules.flatMap((rule) => {
    const found = byRule.get(rule) ?? [];
    const failures = errorsIn(found);
    const counts = { tests: found.length || 1, failures, errors: 0, skipped: found.length - failures, time: 0 };
    const passed = `    <testcase${attributes({ classname: `nx-strata.${rule}`, name: rule, time: 0 })}/>`;
    return [
      `  <testsuite${attributes({ name: `nx-strata.${rule}`, ...counts })}>`,
      found.length > 0 ? testCases(found, linesOf) : passed,
      '  </testsuite>',
    ];
  });
  const tests = findings.length + rules.length - byRule.size;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'nx-strata', tests, failures: errorsIn(findings), errors: 0, time: 0 })}>`,
    ...suites,
    '</testsuites>\n',
  ].join('\n');
};

function testCases(findings: Finding[], linesOf: SourceLines): string {
  const seen = new Map<string, number>();
  const cases = findings.map((finding) => {
    const { rule, severity, message, file } = finding;
    // Services follow a test by its name and drop a second of the same name: so no line in it, and repeats numbered.
    const title = `${file}: ${message}`;
    const count = (seen.get(title) ?? 0) + 1;
    seen.set(title, count);
    const name = count > 1 ? `${title} (${count})` : title;
    const body = findingText(finding, linesOf(file)).split('\n').map(escapeMarkup).join('\n');
    const outcome =
      severity === 'error'
        ? `<failure${attributes({ type: rule, message })}>${body}</failure>`
        : `<skipped${attributes({ message })}/>\n      <system-out>${body}</system-out>`;
    const head = attributes({ classname: `nx-strata.${rule}`, name, time: 0 });
    return `    <testcase${head}>\n      ${outcome}\n    </testcase>`;
  });
  return cases.join('\n');
}

function errorsIn(findings: Finding[]): number {
  return findings.filter(({ severity }) => severity === 'error').length;
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escapeMarkup(String(value))}"`)
    .join('');
}
