import { DEADLOCK, DECLARED, LADDER, type RuleName, type Violation } from '@nx-strata/model';
import type { TangleEdge } from '@nx-strata/rules';

/** One dependency or fault that the baseline excuses. */
export interface Entry {
  rule: RuleName;
  /** A file, or a project for an edge between projects. */
  from: string;
  to: string;
  /** The worst that it was when recorded. It may become milder, and not worse. */
  kind: string;
}

/** The `to` of a finding about a file as a whole. */
const WHOLE_FILE = '(file)';

/** The kind of a declared edge that only Nx's graph has, and that a standalone run therefore cannot see. */
export const NX_ONLY = 'nx';

/** The kinds that are not listed are all as bad as `runtime`. */
const MILDNESS = new Map([
  ...LADDER.map((kind, step): [string, number] => [kind, step]),
  ['deadlock', DEADLOCK],
  ['worker', LADDER.indexOf('lazy')],
  ['constraint-test', LADDER.indexOf('test')],
  [NX_ONLY, DECLARED],
  ['metadata', 1],
  ['range', 1],
]);

export function mildnessOf(kind: string): number {
  return MILDNESS.get(kind) ?? 0;
}

export function keyOf({ rule, from, to }: Entry): string {
  return `${rule}\0${from}\0${to}`;
}

/** The entry for a violation that is not a cycle. */
export function entryOf({ rule, kind, file, subject, members, chain }: Violation): Entry {
  // These stand for many imports, and are reported at whichever comes first.
  if (kind === 'no-analysis') return { rule, from: 'nx.json', to: WHOLE_FILE, kind };
  const [from, to] = [chain?.[0]?.from.project, chain?.[0]?.toProject];
  if (rule === 'hidden-dependency' && from && to) return { rule, from: from.name, to: to.name, kind };
  return { rule, from: file, to: subject ?? members?.join(', ') ?? WHOLE_FILE, kind };
}

export function edgeEntryOf(rule: RuleName, { from, to, step, declared }: TangleEdge): Entry {
  const isNxOnly = step === DECLARED && declared.length > 0 && declared.every(({ by }) => by === 'nx');
  return { rule, from, to, kind: isNxOnly ? NX_ONLY : (LADDER[step] ?? 'deadlock') };
}

/** Entries by their key. Of two with one key, the worse stands. */
export function byKey(entries: Iterable<Entry>): Map<string, Entry> {
  const map = new Map<string, Entry>();
  for (const entry of entries) {
    const key = keyOf(entry);
    const known = map.get(key);
    if (!known || mildnessOf(entry.kind) < mildnessOf(known.kind)) map.set(key, entry);
  }
  return map;
}
