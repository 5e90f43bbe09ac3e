// Which findings the text shows in full. The check needs to know too, to spare itself the others' fixes.
import { groupBy } from './collections';
import type { Finding } from './finding';

/**
 * Per rule, findings are shown in full until there are `least` of them and they fill `lines`. Then `listed` more get
 * a line each. No error is ever left out.
 */
export const TEXT_LIMITS = {
  error: { least: 3, lines: 70, listed: Infinity },
  warn: { least: 2, lines: 20, listed: 7 },
};
/** What the shortest finding counts as. */
export const LEAST_LINES = 7;

/** The largest cycles, and then findings that say different things before the repeats of one. */
export function mostTellingFirst(findings: Finding[]): Finding[] {
  const repeats = new Map<Finding, number>();
  for (const same of groupBy(findings, ({ message }) => message).values())
    same.forEach((finding, index) => repeats.set(finding, index));
  const size = ({ rule, members = [] }: Finding): number => (rule.endsWith('-cycle') ? members.length : 0);
  return findings.toSorted((a, b) => size(b) - size(a) || repeats.get(a)! - repeats.get(b)!);
}

/** The findings that may be shown in full, however short they are. The others need no fix worked out. */
export function possibleExamples(findings: Finding[]): Set<Finding> {
  const groups = [...groupBy(findings, ({ severity, rule }) => `${severity} ${rule}`).values()];
  return new Set(
    groups.flatMap((group) => {
      const { least, lines } = TEXT_LIMITS[group[0]!.severity];
      return mostTellingFirst(group).slice(0, Math.max(least, Math.ceil(lines / LEAST_LINES)));
    }),
  );
}
