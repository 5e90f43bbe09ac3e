import { cyclicGroups, type Import, memoize, type SourceFile } from '@nx-strata/model';
import type { Symbols } from '../symbols';
import { directFix, type Fix, loadedAfter, typeFix } from './fixes';
import { LoadCheck, type Loads, loadsAtOnce } from './load-check';

export interface FixPlan {
  fixes: Fix[];
  /** The cycles that are left. */
  left: SourceFile[][];
  /** Why fixes that would have helped are left out. */
  heldBack?: 'order' | 'effects';
}

export interface FixScope {
  edits(file: SourceFile): boolean;
  kinds: readonly Fix['kind'][];
}

/** After this many fixes have been taken back one by one, the rest go by the batch. */
const MAX_SINGLE = 8;

/**
 * The mechanical fixes that take files out of a runtime cycle and keep what loading does. What is
 * left is planned again until nothing changes, so that a second run would find nothing to do.
 */
export function planFixes(symbols: Symbols, group: readonly SourceFile[], scope: FixScope): FixPlan {
  const applied = new Map<Import, Fix>();
  const edgesOf = memoize((file: SourceFile) => file.imports.filter(loadsAtOnce));
  const targetsOf = memoize((fix: Fix) => loadedAfter(symbols, fix));
  const loadsWith = (fixes: Map<Import, Fix>): Loads =>
    memoize((file) =>
      edgesOf(file).flatMap((edge) => {
        const fix = applied.get(edge) ?? fixes.get(edge);
        return fix ? targetsOf(fix) : edge.target!;
      }),
    );
  const plan: FixPlan = { fixes: [], left: [] };
  for (const open = [group]; open.length > 0;) {
    const members = open.pop()!;
    const inside = new Set(members);
    const edges = members
      .filter(scope.edits)
      .flatMap(edgesOf)
      .filter((edge) => inside.has(edge.target!) && !applied.has(edge));
    const check = new LoadCheck(symbols, members, loadsWith(new Map()));
    const types = scope.kinds.includes('import-type') ? edges.flatMap((edge) => typeFix(symbols, edge) ?? []) : [];
    const safe = (candidates: Fix[]): Map<Import, Fix> => safeFixes(members, candidates, loadsWith, check, plan);
    // Saying `type` is the smaller change, so it has the first turn.
    let fixes = safe(types);
    if (fixes.size === 0 && scope.kinds.includes('import-directly')) {
      const typed = new Set(types.map(({ edge }) => edge));
      fixes = safe([...types, ...edges.flatMap((edge) => (typed.has(edge) ? [] : (directFix(symbols, edge) ?? [])))]);
    }
    for (const [edge, fix] of fixes) applied.set(edge, fix);
    if (fixes.size === 0) plan.left.push([...members]);
    else for (const smaller of cyclicGroups(members, loadsWith(fixes))) open.push(smaller);
  }
  plan.fixes = [...applied.values()].sort(
    (a, b) => a.edge.from.index - b.edge.from.index || a.edge.start - b.edge.start,
  );
  return plan;
}

function safeFixes(
  members: readonly SourceFile[],
  candidates: Fix[],
  loadsWith: (fixes: Map<Import, Fix>) => Loads,
  check: LoadCheck,
  plan: FixPlan,
): Map<Import, Fix> {
  const fixes = new Map(candidates.map((fix) => [fix.edge, fix]));
  for (let round = 0; fixes.size > 0; round++) {
    const groupOf = new Map(
      cyclicGroups(members, loadsWith(fixes)).flatMap((group) => group.map((file) => [file, group])),
    );
    // A fix that leaves both its ends in one cycle changes the order of loading and gains nothing.
    for (const edge of fixes.keys()) {
      if (groupOf.has(edge.from) && groupOf.get(edge.from) === groupOf.get(edge.target!)) fixes.delete(edge);
    }
    if (fixes.size === 0) break;
    const after = loadsWith(fixes);
    if (check.isFragile(after)) {
      plan.heldBack = 'order';
      return new Map();
    }
    const disturbed = check.disturbed(after);
    if (!disturbed) break;
    plan.heldBack ??= 'effects';
    const blamed = disturbed.flatMap((file) => file.imports.filter((edge) => fixes.has(edge)));
    if (blamed.length === 0 || round > 2 * MAX_SINGLE) return new Map();
    for (const edge of round < MAX_SINGLE ? blamed.slice(0, 1) : blamed) fixes.delete(edge);
  }
  return fixes;
}
