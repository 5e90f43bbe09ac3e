import { severityOf, type Violation, type Workspace } from '@nx-strata/model';
import type { Debt } from './debts';
import { type Entry, keyOf, mildnessOf } from './entries';
import type { Baseline } from './file';
import { grownCycle } from './grown-cycle';

/** Parts what the baseline excuses from what is new, or worse than it was. */
export function excuse(
  { config }: Workspace,
  debts: Debt[],
  baseline: Baseline,
): { open: Violation[]; excused: Violation[] } {
  const open: Violation[] = [];
  const excused: Violation[] = [];
  const recorded = (entry: Entry): Entry | undefined => baseline.entries.get(keyOf(entry));
  // Groups nest, and a new edge is reported once: by the worst group that holds it.
  const reported = new Set<string>();
  const isWarning = ({ violation }: Debt): number =>
    Number(severityOf(config, violation.rule, violation.kind) === 'warn');
  const worstFirst = debts.toSorted(
    (a, b) => isWarning(a) - isWarning(b) || (a.tangle?.step ?? 0) - (b.tangle?.step ?? 0),
  );

  for (const { violation, entries, tangle } of worstFirst) {
    // An edge may get stronger for as long as its cycle does not.
    const isNew = (entry: Entry): boolean => {
      const known = recorded(entry);
      return !known || mildnessOf(known.kind) > Math.max(mildnessOf(entry.kind), tangle?.step ?? -Infinity);
    };
    const isUnreported = entries.map((entry) => isNew(entry) && !reported.has(keyOf(entry)));
    if (tangle) for (const entry of entries.filter(isNew)) reported.add(keyOf(entry));
    if (!entries.some(recorded)) open.push(violation);
    else if (!isUnreported.includes(true)) excused.push(violation);
    else if (tangle) {
      const gained = tangle.edges.filter((_, index) => isUnreported[index]);
      const kindBefore = new Map(tangle.edges.map((edge, index) => [edge, recorded(entries[index]!)?.kind]));
      open.push(grownCycle(violation, tangle, gained, kindBefore));
    } else {
      const detail = `The baseline excuses this as ${recorded(entries[0]!)!.kind}, and it is now ${violation.kind}.`;
      open.push({ ...violation, details: [...(violation.details ?? []), detail] });
    }
  }
  return { open, excused };
}
