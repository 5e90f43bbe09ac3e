import type { Violation } from '@nx-strata/model';
import { CYCLE_RULES, type Faults, type Tangle } from '@nx-strata/rules';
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
    if (!CYCLE_RULES.has(violation.rule)) return { violation, entries: [entryOf(violation)] };
    const tangle = tangleOf(violation);
    return { violation, tangle, entries: tangle.edges.map((edge) => edgeEntryOf(violation.rule, edge)) };
  });
}
