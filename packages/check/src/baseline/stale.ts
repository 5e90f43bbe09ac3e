import {
  cyclicGroups,
  type Graph,
  groupBy,
  memoize,
  once,
  ownerAt,
  plural,
  RULES,
  severityOf,
  type Violation,
  type Workspace,
} from '@nx-strata/model';
import { type Certainty, certaintyOf, CYCLE_RULES, topStepOf } from '@nx-strata/rules';
import type { Debt } from './debts';
import { type Entry, keyOf, mildnessOf, NX_ONLY } from './entries';
import type { Baseline } from './file';

/** What this run can be sure of. A file that the baseline knows to be broken casts no doubt on the others. */
export function certaintyUnder(workspace: Workspace, baseline: Baseline | undefined): Certainty {
  const broken = once(() => {
    const entries = [...(baseline?.entries.values() ?? [])];
    return new Set(entries.filter(({ rule }) => rule === 'syntax').map(({ from }) => from));
  });
  return certaintyOf(workspace, (file) => broken().has(file));
}

/** Why an entry excuses nothing: its finding is gone, its rule or kind is off, or this run cannot tell. */
export type Disuse = 'stale' | 'off' | 'unknown';

export function unusedEntries(workspace: Workspace, debts: Debt[], baseline: Baseline): Map<Entry, Disuse> {
  const used = new Set(debts.flatMap(({ entries }) => entries.map(keyOf)));
  const isCertain = certaintyUnder(workspace, baseline);
  const needsNx = once(() => edgesThatNeedNx([...baseline.entries.values()]));
  const disuseOf = (entry: Entry): Disuse => {
    if (isOff(workspace, entry)) return 'off';
    const isSeen = isCertain(entry.rule, entry.from) && (workspace.graph.nx || !needsNx().has(entry));
    return isSeen ? 'stale' : 'unknown';
  };
  return new Map([...baseline.entries].filter(([key]) => !used.has(key)).map(([, entry]) => [entry, disuseOf(entry)]));
}

function isOff(workspace: Workspace, { rule, kind }: Entry): boolean {
  const isKindOff = (one: string): boolean => severityOf(workspace.config, rule, one) === 'off';
  if (!CYCLE_RULES.has(rule)) return isKindOff(kind);
  // An edge has a kind of its own, and serves the cycles of that step and above.
  return RULES[rule].kinds.every(isKindOff) || mildnessOf(kind) > topStepOf(workspace, rule);
}

/** Without Nx's own edge the rest of its group may form no cycle, and would look stale too. */
function edgesThatNeedNx(entries: Entry[]): Set<Entry> {
  const needy = new Set<Entry>();
  for (const edges of groupBy(entries, ({ rule }) => rule).values()) {
    if (!edges.some(({ kind }) => kind === NX_ONLY)) continue;
    const leaving = groupBy(edges, ({ from }) => from);
    for (const members of cyclicGroups([...leaving.keys()], (node) => leaving.get(node)!.map(({ to }) => to))) {
      const inside = members.flatMap((node) => leaving.get(node)!);
      if (inside.some(({ kind }) => kind === NX_ONLY)) for (const entry of inside) needy.add(entry);
    }
    for (const entry of edges) if (entry.kind === NX_ONLY) needy.add(entry);
  }
  return needy;
}

/** The `projects` of an entry: its importer's, or none when that is in no project or the project is gone. */
export function entryOwners(graph: Graph): (entry: Entry) => string[] {
  const names = new Set(graph.projects.map(({ name }) => name));
  const ownersOf = memoize((from: string) => (names.has(from) ? [from] : ownerAt(graph, from)));
  return ({ from }) => ownersOf(from);
}

/** One finding for each entry, except that a project's edges in cycles, which go by the dozen, share one. */
export function staleViolations({ graph }: Workspace, stale: Entry[], baseline: Baseline): Violation[] {
  const ownersOf = entryOwners(graph);
  const groups = groupBy(stale, (entry) =>
    CYCLE_RULES.has(entry.rule) ? `${entry.rule}\0${ownersOf(entry)[0] ?? ''}` : entry,
  );
  return [...groups.values()].map((entries) => {
    const [first] = entries as [Entry];
    const others = entries.length > 1 ? `, like ${plural(entries.length - 1, 'more edge')}` : '';
    return {
      rule: 'stale-exception',
      kind: 'baseline',
      message: `The baseline's ${first.rule} entry ${first.from} → ${first.to} excuses nothing${others}`,
      ...baseline.locate(first),
      projects: ownersOf(first),
      lapsed: { rules: [first.rule], files: entries.flatMap(({ from }) => graph.file(from) ?? []) },
      details: ['Run "nx-strata baseline --prune" to remove what is fixed, so that it cannot come back.'],
    };
  });
}
