import { getOrAdd, type Import, once, type SourceFile } from '@nx-strata/model';
import type { Read, Timeline } from '../run/timeline';
import { Conditions } from './conditions';
import { type Hazard, hazardsOf } from './hazards';
import type { ImportIndex } from './import-index';
import { neighboursOf } from './neighbours';
import { loadGraphOf, type Replay, replay, shrink } from './replay';

/** Imports with the file that each should load instead, or null for none. */
export type Rewiring = ReadonlyMap<Import, SourceFile | null>;

const MAX_SHORTCUTS = 8;

/**
 * Files that load each other. Once one of them is asked for, all of them run before anything else in the
 * workspace goes on, so what goes wrong depends only on which is first. That file is the door.
 */
export class Group {
  readonly files: SourceFile[];
  readonly hazards: Hazard[];
  readonly #numbers = new Map<SourceFile, number>();
  readonly #failures = new Map<number, Hazard[]>();
  readonly #waits: boolean;
  #scratch?: Replay;
  #last?: { door: SourceFile; replay: Replay };

  constructor(
    readonly timelines: readonly Timeline[],
    index: ImportIndex,
  ) {
    this.files = timelines.map(({ file }) => file);
    this.files.forEach((file, at) => this.#numbers.set(file, at));
    const neighbours = neighboursOf(index, timelines);
    this.hazards = timelines.flatMap(({ reads }) => reads.flatMap((read) => hazardsOf(read, neighbours)));
    this.#waits = timelines.some(({ waits }) => waits);
  }

  has(file: SourceFile): boolean {
    return this.#numbers.has(file);
  }

  readonly #whole = once(() =>
    loadGraphOf(this.timelines.map(({ loads }) => loads.map(({ target }) => this.#numbers.get(target!) ?? -1))),
  );

  readonly #wholeConditions = once(
    () => new Conditions(this.hazards, this.#waits, this.#whole(), (file) => this.#numbers.get(file)!),
  );

  /** The segment that each import ends. */
  readonly #segments = once(() => {
    const segments = new Map<Import, number>();
    const { starts } = this.#whole();
    this.timelines.forEach(({ loads }, file) => loads.forEach((edge, at) => segments.set(edge, starts[file]! + at)));
    return segments;
  });

  readonly #small = once(() => {
    const needed = new Set<SourceFile>();
    for (const { read, ready, by } of this.hazards) {
      for (const { file } of [read.moment, by, ...ready]) needed.add(file);
    }
    const graph = shrink(this.#whole(), (file) => needed.has(this.files[file]!));
    const numberOf = (file: SourceFile): number => graph.standIn[this.#numbers.get(file)!]!;
    return { graph, numberOf, conditions: new Conditions(this.hazards, this.#waits, graph, numberOf) };
  });

  /** The steps that replays have taken so far. */
  steps = 0;

  /** The reads that go wrong when this file is loaded first, in the order in which they happen. */
  failures(door: SourceFile): Hazard[] {
    return this.#failuresFrom(this.#small().graph.standIn[this.#numbers.get(door)!]!, MAX_SHORTCUTS);
  }

  #failuresFrom(first: number, shortcutsLeft: number): Hazard[] {
    const { graph, conditions, numberOf } = this.#small();
    return getOrAdd(this.#failures, first, () => {
      const next = shortcutsLeft > 0 ? this.#shortcuts()[first]! : -1;
      if (next >= 0) {
        const theirs = this.#failuresFrom(next, shortcutsLeft - 1);
        const ours = theirs.filter(({ read }) => numberOf(read.moment.file) !== first);
        this.steps += theirs.length;
        return ours.length < theirs.length ? ours : theirs;
      }
      this.steps += graph.targets.length + conditions.size;
      this.#scratch = replay(graph, first, this.#scratch);
      return conditions.failed(this.#scratch);
    });
  }

  /**
   * For a file that only reads, and only after loading a single other file: that file, or else -1. Loading it
   * first is loading the other first, except that its own reads come last and succeed. A barrel's users are such.
   */
  readonly #shortcuts = once(() => {
    const { graph, numberOf } = this.#small();
    const { starts, targets } = graph;
    const shortcuts = Int32Array.from({ length: starts.length - 1 }, (_, file) => {
      const others = new Set(targets.subarray(starts[file], starts[file + 1]).filter((to) => to >= 0 && to !== file));
      return others.size === 1 ? [...others][0]! : -1;
    });
    for (const { ready, by, read } of this.hazards) {
      const file = numberOf(by.file);
      const loaded = targets.subarray(starts[file], starts[file]! + by.segment);
      if (by !== read.moment || !loaded.includes(shortcuts[file]!)) shortcuts[file] = -1;
      if (by !== read.moment) shortcuts[numberOf(read.moment.file)] = -1;
      for (const moment of ready) shortcuts[numberOf(moment.file)] = -1;
    }
    return shortcuts;
  });

  /** The imports that are under way, from the door, while a file runs. */
  chain(door: SourceFile, running: SourceFile): Import[] {
    const { starts } = this.#whole();
    if (this.#last?.door !== door) this.#last = { door, replay: replay(this.#whole(), this.#numbers.get(door)!) };
    const chain: Import[] = [];
    for (let file = this.#numbers.get(running)!; this.files[file] !== door;) {
      const segment = this.#last.replay.loadedBy[file]!;
      file = this.#owners()[segment]!;
      chain.push(this.timelines[file]!.loads[segment - starts[file]!]!);
    }
    return chain.reverse();
  }

  /** Whether the change ends a failure without starting another. Whatever the changed imports pass on is taken to follow. */
  isEndedBy(rewiring: Rewiring, door: SourceFile, read: Read): boolean {
    const graph = { ...this.#whole(), targets: this.#whole().targets.slice() };
    for (const [edge, target] of rewiring) {
      const segment = this.#segments().get(edge);
      if (segment !== undefined) graph.targets[segment] = this.#numbers.get(target!) ?? -1;
    }
    const before = new Set(this.failures(door).map((hazard) => hazard.read));
    const isStale = ({ need, late, read: other }: Hazard): boolean =>
      other === read
        ? need?.lacks === 'export' || (rewiring.get(read.edge!) === late && !this.has(late))
        : [need?.edge, other.edge].some((edge) => edge !== undefined && rewiring.has(edge));
    const after = this.#wholeConditions().failed(replay(graph, this.#numbers.get(door)!), isStale);
    return after.every((hazard) => hazard.read !== read && before.has(hazard.read));
  }

  readonly #owners = once(() => {
    const { starts, targets } = this.#whole();
    const owners = new Int32Array(targets.length);
    for (const file of this.files.keys()) owners.fill(file, starts[file], starts[file + 1]);
    return owners;
  });
}
