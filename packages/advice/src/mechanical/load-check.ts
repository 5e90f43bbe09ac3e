// Whether changed imports still load a group of files to the same effect.
import { cyclicGroups, type Import, memoize, once, type SourceFile } from '@nx-strata/model';
import { entriesOf } from '../entries';
import { loading } from '../facts/loading';
import type { Symbols } from '../symbols';

export type Loads = (file: SourceFile) => readonly SourceFile[];

/** How many files outside the group are searched for side effects, nearest first. */
const MAX_NEIGHBOURS = 30;
const MAX_STARTS = 40;

export function loadsAtOnce(edge: Import): boolean {
  return edge.target !== null && !edge.federated && edge.written === 'runtime' && edge.kind === 'runtime';
}

/** The files that loading `start` runs, in the order that they finish. */
export function loadOrder(start: SourceFile, loads: Loads): SourceFile[] {
  const order: SourceFile[] = [];
  const seen = new Set([start]);
  for (const trail = [{ file: start, at: 0 }]; trail.length > 0;) {
    const top = trail.at(-1)!;
    const next = loads(top.file)[top.at++];
    if (!next) order.push(trail.pop()!.file);
    else if (!seen.has(next)) {
      seen.add(next);
      trail.push({ file: next, at: 0 });
    }
  }
  return order;
}

export class LoadCheck {
  readonly #members: Set<SourceFile>;

  constructor(
    private readonly symbols: Symbols,
    private readonly group: readonly SourceFile[],
    /** What each member loads now. */
    private readonly before: Loads,
  ) {
    this.#members = new Set(group);
  }

  /** Whether some order of loading would read, in a cycle that is left, a value that is not there yet. */
  isFragile(after: Loads): boolean {
    const entered = new Set(this.#starts());
    const groups = cyclicGroups(this.group, after);
    const groupOf = new Map(groups.flatMap((group) => group.map((file) => [file, group])));
    for (const file of this.group)
      for (const next of after(file)) if (groupOf.get(next) !== groupOf.get(file)) entered.add(next);
    return groups.some((group) => {
      const inside = memoize((file: SourceFile) => after(file).filter((next) => groupOf.get(next) === group));
      const starts = group.filter((file) => entered.has(file));
      // A member that needs another as it loads is always too early when that other is where loading starts.
      if (group.some((file) => this.#needs(file).some((need) => groupOf.get(need) === group && entered.has(need))))
        return true;
      const needy = group.filter((file) => this.#needs(file).some((need) => groupOf.get(need) === group));
      if (needy.length === 0) return false;
      return (
        starts.length > MAX_STARTS ||
        starts.some((start) => {
          const rank = new Map(loadOrder(start, inside).map((file, at) => [file, at]));
          return needy.some((file) => this.#needs(file).some((need) => (rank.get(need) ?? -1) > rank.get(file)!));
        })
      );
    });
  }

  /** The files that `after` loads from a start at which side effects would be lost or change their order. */
  disturbed(after: Loads): SourceFile[] | undefined {
    const { effects, near } = this.#surroundings();
    if (effects.size === 0) return undefined;
    const widen = (loads: Loads): Loads =>
      memoize((file) =>
        (this.#members.has(file) ? loads(file) : this.#outerLoads(file)).filter((next) => near.has(next)),
      );
    const [was, now] = [widen(this.before), widen(after)];
    const starts = this.#starts();
    if (starts.length > MAX_STARTS) return [...this.group];
    for (const start of starts) {
      const order = loadOrder(start, now);
      const [old, fresh] = [loadOrder(start, was), order].map((files) => files.filter((file) => effects.has(file)));
      if (old!.length !== fresh!.length || old!.some((file, at) => fresh![at] !== file)) return order.reverse();
    }
    return undefined;
  }

  /** The members at which loading may enter the group. */
  readonly #starts = once((): SourceFile[] => {
    const entries = memoize((project: SourceFile['project']) => entriesOf(this.symbols.graph, project));
    const enters = (edge: Import): boolean =>
      edge.written !== 'type' && (!this.#members.has(edge.from) || edge.written !== 'runtime');
    const starts = this.group.filter(
      (file) => this.symbols.importers()(file).some(enters) || entries(file.project).has(file.path),
    );
    return starts.length > 0 ? starts : [...this.group];
  });

  /** By what is written, since the real kind would cost a parse. */
  #outerLoads(file: SourceFile): SourceFile[] {
    return file.imports.flatMap(({ target, written }) => (target && written === 'runtime' ? target : []));
  }

  readonly #surroundings = once(() => {
    const { sources } = this.symbols.graph;
    const near = new Set(this.group);
    const forced = new Set<SourceFile>();
    let room = MAX_NEIGHBOURS;
    for (const file of near) {
      for (const edge of file.imports) {
        const isEffect = edge.form === 'side-effect';
        if (isEffect) forced.add(edge.target ?? file);
        if (!edge.target || near.has(edge.target) || edge.written !== 'runtime') continue;
        const counts = edge.target.project === file.project && (!this.#members.has(file) || loadsAtOnce(edge));
        if (isEffect || (counts && room-- > 0)) near.add(edge.target);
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
    const { graph } = this.symbols;
    const facts = graph.sources.analyse(file.path, loading);
    if (!facts || !file.hints.moduleSyntax) return this.#outerLoads(file);
    const metadata = graph.sources.compilerOptions(file.path).emitDecoratorMetadata ? facts.metadata : [];
    const called = this.#origins(file, facts.calls).filter((other) => this.#members.has(other));
    const indirect = called.flatMap((other) =>
      this.#origins(
        other,
        [...this.symbols.importedLocals(other)].flatMap(([local, { name }]) => (name.use === 'value' ? local : [])),
      ),
    );
    return [...new Set([...this.#origins(file, [...facts.reads, ...metadata]), ...indirect])].filter(
      (other) => other !== file,
    );
  });

  #origins(file: SourceFile, locals: string[]): SourceFile[] {
    return locals.flatMap((local) => {
      const { edge, name } = this.symbols.importedLocals(file).get(local) ?? {};
      if (!edge?.target || !this.#members.has(edge.target)) return [];
      const origin = this.symbols.graph.origin(edge.target, name!.imported);
      return origin?.sort === 'type' ? [] : (origin?.file ?? edge.target);
    });
  }
}
