// Whether changed imports still load a group of files to the same effect.
import { type Import, memoize, once, type SourceFile } from '@nx-strata/model';
import { loading } from '../facts/loading';
import type { Symbols } from '../symbols';

export type Loads = (file: SourceFile) => readonly SourceFile[];

/** The imports as they stand after the fixes so far. */
export interface Wiring {
  symbols: Symbols;
  loads(): Loads;
  /** Whether something outside the group, or a lazy import, loads the file. */
  isEntered(file: SourceFile, group: ReadonlySet<SourceFile>): boolean;
}

/** How many files outside the group are searched for side effects, nearest first. */
const MAX_NEIGHBOURS = 20;
/** Files times the places that loading may start at. Past this, a change counts as unsafe without a replay. */
const MAX_REPLAY = 20_000;

export function loadsAtOnce(edge: Import): boolean {
  return edge.target !== null && !edge.federated && edge.written === 'runtime' && edge.kind === 'runtime';
}

/** The files that loading `start` runs, in the order that they finish. */
export function loadOrder(start: SourceFile, loads: Loads): SourceFile[] {
  const order: SourceFile[] = [];
  const seen = new Set([start]);
  for (const trail = [{ file: start, next: loads(start), at: 0 }]; trail.length > 0;) {
    const top = trail.at(-1)!;
    const file = top.next[top.at++];
    if (!file) order.push(trail.pop()!.file);
    else if (!seen.has(file)) {
      seen.add(file);
      trail.push({ file, next: loads(file), at: 0 });
    }
  }
  return order;
}

/** By what is written, since the real kind would cost a parse. */
export function writtenLoads(file: SourceFile): SourceFile[] {
  return file.imports.flatMap(({ target, written }) => (target && written === 'runtime' ? target : []));
}

/** Whether a file in this order of loading `needs` one that comes after it. */
export function readsEarly(order: readonly SourceFile[], needs: Loads): boolean {
  const pending = new Set(order);
  return order.some((file) => pending.delete(file) && needs(file).some((need) => pending.has(need)));
}

export class LoadCheck {
  readonly #members: Set<SourceFile>;
  readonly #before: Loads;

  constructor(
    private readonly wiring: Wiring,
    private readonly group: readonly SourceFile[],
  ) {
    this.#members = new Set(group);
    this.#before = wiring.loads();
  }

  /** Whether some order of loading would read, in a cycle that is left, a value that is not there yet. */
  isFragile(after: Loads, groupOf: ReadonlyMap<SourceFile, SourceFile[]>): boolean {
    if (groupOf.size === 0) return false;
    const entered = new Set(this.#starts());
    for (const file of this.group)
      for (const next of after(file)) if (groupOf.get(next) !== groupOf.get(file)) entered.add(next);
    return [...new Set(groupOf.values())].some((group) => {
      const inside = memoize((file: SourceFile) => after(file).filter((next) => groupOf.get(next) === group));
      const starts = group.filter((file) => entered.has(file));
      const isTooMuch = starts.length * group.length > MAX_REPLAY;
      if (isTooMuch) return group.some((file) => this.#needs(file).some((need) => groupOf.get(need) === group));
      return starts.some((start) => readsEarly(loadOrder(start, inside), this.#needs));
    });
  }

  /** Whether loading the group from this file would read a value early, with the files `apart` left out. */
  failsFrom(start: SourceFile, apart: ReadonlySet<SourceFile>): boolean {
    const order = loadOrder(start, (file) =>
      this.#before(file).filter((next) => this.#members.has(next) && !apart.has(next)),
    );
    return order.some((file) => this.#before(file).includes(start)) && readsEarly(order, this.#needs);
  }

  /** The files that `after` loads from a start at which side effects would be lost or change their order. */
  disturbed(after: Loads): SourceFile[] | undefined {
    const { effects, near } = this.#surroundings();
    if (effects.size === 0) return undefined;
    const widen = (loads: Loads): Loads =>
      memoize((file) => (this.#members.has(file) ? loads : writtenLoads)(file).filter((next) => near.has(next)));
    const [was, now] = [widen(this.#before), widen(after)];
    const starts = this.#starts();
    if (starts.length * near.size > MAX_REPLAY) return [...this.group];
    for (const start of starts) {
      const order = loadOrder(start, now);
      const [old, fresh] = [loadOrder(start, was), order].map((files) => files.filter((file) => effects.has(file)));
      if (old!.length !== fresh!.length || old!.some((file, at) => fresh![at] !== file)) return order.reverse();
    }
    return undefined;
  }

  /** The members at which loading may enter the group. */
  readonly #starts = once((): SourceFile[] => {
    const { wiring } = this;
    const starts = this.group.filter(
      (file) => wiring.isEntered(file, this.#members) || wiring.symbols.entries(file.project).has(file.path),
    );
    return starts.length > 0 ? starts : [...this.group];
  });

  readonly #surroundings = once(() => {
    const { sources } = this.wiring.symbols.graph;
    const near = new Set(this.group);
    const forced = new Set<SourceFile>();
    let room = MAX_NEIGHBOURS;
    for (const file of near) {
      for (const { form, target } of file.imports) {
        if (form !== 'side-effect') continue;
        forced.add(target ?? file);
        if (target) near.add(target);
      }
      for (const next of room <= 0 ? [] : this.#members.has(file) ? this.#before(file) : writtenLoads(file)) {
        if (!near.has(next) && next.project === file.project && room-- > 0) near.add(next);
      }
    }
    sources.prepare(
      [...near].map(({ path }) => path),
      [loading],
    );
    return {
      near,
      effects: new Set([...near].filter((file) => forced.has(file) || sources.analyse(file.path, loading)?.effects)),
    };
  });

  /** The files whose values a file reads as it loads, itself or in the functions that it calls there. */
  readonly #needs = memoize((file: SourceFile): SourceFile[] => {
    const { symbols } = this.wiring;
    const { sources } = symbols.graph;
    if (
      file.imports.some(
        ({ form, written }) => written === 'runtime' && (form === 'require' || form === 'import-equals'),
      )
    )
      return writtenLoads(file);
    const { reads = [], calls = [], metadata = [] } = sources.analyse(file.path, loading) ?? {};
    const valuesOf = (other: SourceFile): string[] =>
      [...symbols.importedLocals(other)].flatMap(([local, { name }]) => (name.use === 'value' ? local : []));
    const indirect = this.#origins(file, calls).flatMap((other) =>
      this.#members.has(other) ? this.#origins(other, valuesOf(other)) : [],
    );
    const direct = this.#origins(
      file,
      sources.compilerOptions(file.path).emitDecoratorMetadata ? [...reads, ...metadata] : reads,
    );
    return [...new Set([...direct, ...indirect])].filter((other) => other !== file);
  });

  #origins(file: SourceFile, locals: string[]): SourceFile[] {
    const { symbols } = this.wiring;
    return locals.flatMap((local) => {
      const { edge, name } = symbols.importedLocals(file).get(local) ?? {};
      if (!edge?.target || !this.#members.has(edge.target)) return [];
      if (name!.imported === '*') return [edge.target, ...writtenLoads(edge.target)];
      const origin = symbols.graph.origin(edge.target, name!.imported);
      return origin?.sort === 'type' ? [] : (origin?.file ?? edge.target);
    });
  }
}
