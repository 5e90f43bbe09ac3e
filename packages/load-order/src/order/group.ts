import { getOrAdd, type Import, once, type SourceFile } from '@nx-strata/model';
import type { Moment } from '../run/module';
import type { Read, Timeline } from '../run/timeline';
import { type Hazard, hazardsOf } from './hazards';
import type { ImportIndex } from './import-index';
import { neighboursOf } from './neighbours';
import { type LoadGraph, loadGraphOf, type Replay, replay, shrink } from './replay';

/** Imports with the file that each should load instead, or null for none. */
export type Rewiring = ReadonlyMap<Import, SourceFile | null>;

/** For each hazard, from its offset: the segments of the read, of `by`, of the late file's start, and of `ready`. */
interface Points {
  offsets: Int32Array;
  segments: Int32Array;
}

const [BY, START, READY] = [1, 2, 3];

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

  readonly #wholePoints = once(() => this.#points(this.#whole(), (file) => this.#numbers.get(file)!));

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
    return { graph, points: this.#points(graph, (file) => graph.standIn[this.#numbers.get(file)!]!) };
  });

  /** The steps that trying this door would take. */
  costOf(door: SourceFile): number {
    const { graph } = this.#small();
    const known = this.#failures.get(graph.standIn[this.#numbers.get(door)!]!);
    return known ? known.length : graph.targets.length + this.#small().points.segments.length;
  }

  /** The reads that go wrong when this file is loaded first, in the order in which they happen. */
  failures(door: SourceFile): Hazard[] {
    const { graph, points } = this.#small();
    return getOrAdd(this.#failures, graph.standIn[this.#numbers.get(door)!]!, (first) => {
      this.#scratch = replay(graph, first, this.#scratch);
      return this.#failed(points, this.#scratch);
    });
  }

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
    const after = this.#failed(this.#wholePoints(), replay(graph, this.#numbers.get(door)!), isStale);
    return after.every((hazard) => hazard.read !== read && before.has(hazard.read));
  }

  readonly #owners = once(() => {
    const { starts, targets } = this.#whole();
    const owners = new Int32Array(targets.length);
    for (const file of this.files.keys()) owners.fill(file, starts[file], starts[file + 1]);
    return owners;
  });

  #points({ starts }: LoadGraph, numberOf: (file: SourceFile) => number): Points {
    const at = ({ file, segment }: Moment): number => starts[numberOf(file)]! + segment;
    const segments: number[] = [];
    const offsets = new Int32Array(this.hazards.length + 1);
    this.hazards.forEach(({ ready, by, read }, number) => {
      segments.push(at(read.moment), at(by), starts[numberOf(ready[0]!.file)]!);
      for (const moment of ready) segments.push(at(moment));
      offsets[number + 1] = segments.length;
    });
    return { offsets, segments: new Int32Array(segments) };
  }

  #failed({ offsets, segments }: Points, { times }: Replay, skip?: (hazard: Hazard) => boolean): Hazard[] {
    const failed: [time: number, hazard: Hazard][] = [];
    for (let number = 0; number < offsets.length - 1; number++) {
      const [first, end] = [offsets[number]!, offsets[number + 1]!];
      const by = times[segments[first + BY]!]!;
      let at = first + READY;
      // The same time means the same segment, where the order was settled when the hazard was made.
      while (at < end && times[segments[at]!]! >= by) at++;
      if (at < end || by === 0) continue;
      const hazard = this.hazards[number]!;
      // While one file awaits, those that have not started go ahead. Only one that is waiting for it is sure to be late.
      if (this.#waits && (!this.has(hazard.late) || times[segments[first + START]!]! > by)) continue;
      if (failed.at(-1)?.[1].read !== hazard.read && !skip?.(hazard)) failed.push([times[segments[first]!]!, hazard]);
    }
    return failed.sort((a, b) => a[0] - b[0]).map(([, hazard]) => hazard);
  }
}
