import type { Workspace } from '@nx-strata/model';
import { findFaults } from '@nx-strata/rules';
import { selector } from '../selection';
import { type Debt, debtsOf } from './debts';
import { byKey, type Entry, keyOf } from './entries';
import { type Baseline, baselinePath, readBaseline } from './file';
import { formatBaseline } from './format';
import { certaintyUnder, entryOwners, unusedEntries } from './stale';

export interface BaselineOptions {
  /** Patterns as for `nx run-many -p`. The entries of all other projects are kept. */
  projects?: readonly string[];
  /** Only remove the entries that excuse nothing. */
  prune?: boolean;
  /** Wraps the write, for a caller that holds signals back meanwhile. */
  guard?(write: () => void): void;
}

export interface BaselineUpdate {
  file: string;
  /** How many entries the file now has, and how many of them are new or have another kind. */
  entries: number;
  added: number;
  removed: number;
  /** How many findings were recorded. None by a prune. */
  findings: number;
  /** Whether the file was written. */
  changed: boolean;
  /** Comments and `allow` entries that excuse nothing. A baseline cannot excuse those. */
  staleExceptions: number;
}

/** The analysis is done at once. The result reads the file as it then is, and is quick. */
export function planner(
  workspace: Workspace,
  { projects, prune }: BaselineOptions,
): () => { text: string; update: BaselineUpdate } {
  const isSelected = selector(projects, workspace.graph.projects);
  const before = readBaseline(workspace);
  const faults = findFaults(workspace);
  const debts = debtsOf(faults);
  const recorded = prune ? [] : debts.filter(({ violation }) => isSelected(violation));
  const staleExceptions = faults
    .staleExceptions(certaintyUnder(workspace, before))
    .filter((stale) => stale.kind !== 'no-reason' && isSelected(stale)).length;
  const ownersOf = entryOwners(workspace.graph);

  return () => {
    const baseline = readBaseline(workspace);
    const old = baseline?.entries ?? new Map<string, Entry>();
    const dropped = droppable(workspace, debts, baseline, prune).filter((entry) =>
      isSelected({ projects: ownersOf(entry) }),
    );
    const entries = new Map(old);
    for (const entry of dropped) entries.delete(keyOf(entry));
    const fresh = byKey(recorded.flatMap((debt) => debt.entries));
    for (const [key, entry] of fresh) entries.set(key, entry);
    const added = [...fresh].filter(([key, { kind }]) => old.get(key)?.kind !== kind).length;
    const changed = added + dropped.length > 0 || (!baseline && !prune);
    const counts = { entries: entries.size, added, removed: dropped.length, findings: recorded.length };
    const update = { file: baselinePath(workspace).file, ...counts, changed, staleExceptions };
    return { text: formatBaseline(entries.values()), update };
  };
}

/** A prune keeps the entries of a rule that is off, for when it is switched on again. */
function droppable(workspace: Workspace, debts: Debt[], baseline?: Baseline, prune?: boolean): Entry[] {
  const unused = baseline ? [...unusedEntries(workspace, debts, baseline)] : [];
  return unused.filter(([, disuse]) => disuse === 'stale' || (disuse === 'off' && !prune)).map(([entry]) => entry);
}
