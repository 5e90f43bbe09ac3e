import {
  cyclicGroups,
  getOrAdd,
  type Import,
  memoize,
  once,
  possibleRuntimeGroups,
  type SourceFile,
} from '@nx-strata/model';
import type { Symbols } from '../symbols';
import { directFix, type Fix, loadedAfter, typeFix } from './fixes';
import { LoadCheck, type Loads, loadsAtOnce, type Wiring } from './load-check';

export interface FixScope {
  edits(file: SourceFile): boolean;
  kinds: readonly Fix['kind'][];
}

/** After this many fixes have been taken back one by one, the rest go by the batch. */
const MAX_SINGLE = 8;

/** The cycle that a file is in, by the imports as they are written. */
export function writtenCycles({ graph }: Symbols): (file: SourceFile) => SourceFile[] | undefined {
  const groupOf = once(() => byMember(possibleRuntimeGroups(graph)));
  return (file) => groupOf().get(file);
}

function byMember(groups: SourceFile[][]): Map<SourceFile, SourceFile[]> {
  const groupOf = new Map<SourceFile, SourceFile[]>();
  for (const group of groups) for (const file of group) groupOf.set(file, group);
  return groupOf;
}

/** Finds the mechanical fixes that take files out of runtime cycles and keep what loading does. */
export class FixPlanner implements Wiring {
  readonly applied = new Map<Import, Fix>();
  /** Why fixes that would have helped were left out. */
  heldBack?: 'order' | 'effects';
  readonly #newImporters = new Map<SourceFile, SourceFile[]>();
  readonly #edgesOf = memoize((file: SourceFile) => file.imports.filter(loadsAtOnce));
  readonly targetsOf = memoize((fix: Fix) => loadedAfter(this.symbols, fix));

  constructor(
    readonly symbols: Symbols,
    private readonly scope: FixScope,
    private readonly cycleOf: ReturnType<typeof writtenCycles>,
  ) {}

  /** In the order of files and lines. */
  get fixes(): Fix[] {
    return [...this.applied.values()].sort(
      (a, b) => a.edge.from.index - b.edge.from.index || a.edge.start - b.edge.start,
    );
  }

  /** Returns the cycles that are left. They are planned again until nothing changes, as a second run would. */
  plan(group: SourceFile[]): SourceFile[][] {
    const left: SourceFile[][] = [];
    for (const open = [group]; open.length > 0;) {
      const members = open.pop()!;
      const fixes = this.#fixesFor(members);
      for (const [edge, fix] of fixes) {
        this.applied.set(edge, fix);
        for (const target of this.targetsOf(fix)) getOrAdd(this.#newImporters, target, () => []).push(edge.from);
      }
      if (fixes.size === 0) left.push(members);
      else for (const smaller of cyclicGroups(members, this.loads())) open.push(smaller);
    }
    return left;
  }

  /** What each file loads, with the fixes so far and those on trial. */
  loads(trial?: ReadonlyMap<Import, Fix>): Loads {
    return memoize((file) =>
      this.#edgesOf(file).flatMap((edge) => {
        const fix = this.applied.get(edge) ?? trial?.get(edge);
        return fix ? this.targetsOf(fix) : edge.target!;
      }),
    );
  }

  isEntered(file: SourceFile, group: ReadonlySet<SourceFile>): boolean {
    const enters = (edge: Import): boolean =>
      edge.written !== 'type' && !this.applied.has(edge) && (!group.has(edge.from) || edge.written !== 'runtime');
    return (
      this.symbols.importers()(file).some(enters) || !!this.#newImporters.get(file)?.some((from) => !group.has(from))
    );
  }

  #fixesFor(members: SourceFile[]): Map<Import, Fix> {
    const { symbols, scope } = this;
    const inside = new Set(members);
    const edges = members
      .filter(scope.edits)
      .flatMap(this.#edgesOf)
      .filter((edge) => inside.has(edge.target!) && !this.applied.has(edge));
    const check = new LoadCheck(this, members);
    const types = scope.kinds.includes('import-type') ? edges.flatMap((edge) => typeFix(symbols, edge) ?? []) : [];
    // Saying `type` is the smaller change, so it has the first turn.
    const fixes = this.#safeAmong(members, types, check);
    if (fixes.size > 0 || !scope.kinds.includes('import-directly')) return fixes;
    const typed = new Set(types.map(({ edge }) => edge));
    const direct = edges.flatMap((edge) => (typed.has(edge) ? [] : (directFix(symbols, edge) ?? [])));
    // An import that lands in the middle of another cycle changes the order in which that one loads.
    const checkOf = memoize((other: SourceFile[]) => new LoadCheck(this, other));
    const mayEnter = memoize((file: SourceFile): boolean => {
      const other = inside.has(file) ? undefined : this.cycleOf(file);
      return !other || !checkOf(other).failsFrom(file, inside);
    });
    return this.#safeAmong(members, [...types, ...direct.filter((fix) => this.targetsOf(fix).every(mayEnter))], check);
  }

  #safeAmong(members: SourceFile[], candidates: Fix[], check: LoadCheck): Map<Import, Fix> {
    const fixes = new Map(candidates.map((fix) => [fix.edge, fix]));
    for (let round = 0; fixes.size > 0; round++) {
      const groupOf = byMember(cyclicGroups(members, this.loads(fixes)));
      // A fix that leaves both its ends in one cycle changes the order of loading and gains nothing.
      for (const edge of fixes.keys()) {
        if (groupOf.has(edge.from) && groupOf.get(edge.from) === groupOf.get(edge.target!)) fixes.delete(edge);
      }
      if (fixes.size === 0) break;
      const after = this.loads(fixes);
      if (check.isFragile(after, groupOf)) {
        this.heldBack = 'order';
        return new Map();
      }
      const disturbed = check.disturbed(after);
      if (!disturbed) break;
      this.heldBack ??= 'effects';
      const blamed = disturbed.flatMap((file) => file.imports.filter((edge) => fixes.has(edge)));
      if (blamed.length === 0 || round > 2 * MAX_SINGLE) return new Map();
      for (const edge of round < MAX_SINGLE ? blamed.slice(0, 1) : blamed) fixes.delete(edge);
    }
    return fixes;
  }
}
