import type { Violation } from '@nx-strata/model';
import type { Faults, Tangle } from '@nx-strata/rules';
import { edgeEntryOf, type Entry, entryOf } from './entries';

/** A violation, with the entries that would excuse it. */
export interface Debt {
  violation: Violation;
  /** For a cycle, one for each of `tangle.edges`. */
  entries: Entry[];
  tangle?: Tangle;
}

export function debtsOf({ violations, tangleOf }: Faults): Debt[] {
  return violations.map((violation) => {
    if (!violation.edges || !violation.rule.endsWith('-cycle')) return { violation, entries: [entryOf(violation)] };
    const tangle = tangleOf(violation);
    return { violation, tangle, entries: tangle.edges.map((edge) => edgeEntryOf(violation.rule, edge)) };
  });
}
