import { getOrAdd, type SourceFile } from '@nx-strata/model';
import type { Moment } from '../run/module';
import type { Hazard } from './hazards';
import type { LoadGraph, Replay } from './replay';

// A condition's segments: that of the read comes first, and those of `ready` last.
const BY = 1;
const LATE_START = 2;
const READY = 3;

/** A group's hazards as comparisons between the times of segments, each distinct one made once per replay. */
export class Conditions {
  readonly #offsets: Int32Array;
  readonly #segments: Int32Array;
  /** The numbers of the hazards that each condition decides. */
  readonly #decides: number[][];

  /** `waits` tells that a file of the group has a top-level `await`. */
  constructor(
    private readonly hazards: readonly Hazard[],
    private readonly waits: boolean,
    { starts }: LoadGraph,
    numberOf: (file: SourceFile) => number,
  ) {
    const at = ({ file, segment }: Moment): number => starts[numberOf(file)]! + segment;
    const [segments, offsets]: [number[], number[]] = [[], [0]];
    const decides = new Map<string, number[]>();
    hazards.forEach(({ ready, by, read, late }, number) => {
      // A file outside the group has no start of its own here.
      const start = ready[0]!.file === late ? starts[numberOf(late)]! : -1;
      const list = [at(read.moment), at(by), start, ...ready.map(at)];
      getOrAdd(decides, list.join(), () => {
        for (const segment of list) segments.push(segment);
        offsets.push(segments.length);
        return [];
      }).push(number);
    });
    [this.#offsets, this.#segments, this.#decides] = [
      new Int32Array(offsets),
      new Int32Array(segments),
      [...decides.values()],
    ];
  }

  get size(): number {
    return this.#segments.length;
  }

  /** The hazards that came true, in the order in which they did, and one for each read. */
  failed({ times }: Replay, skip?: (hazard: Hazard) => boolean): Hazard[] {
    const count = this.hazards.length;
    // Each is a time and a hazard's number in one, so that a plain sort puts them in order.
    const failed: number[] = [];
    unmet(this.#offsets, this.#segments, times).forEach((condition) => {
      const timeOf = (part: number): number => times[this.#segments[this.#offsets[condition]! + part]!] ?? Infinity;
      // While one file awaits, those that have not started go ahead. Only one that is waiting for it is sure to be late.
      if (this.waits && timeOf(LATE_START) > timeOf(BY)) return;
      const first = timeOf(0) * count;
      this.#decides[condition]!.forEach((number) => failed.push(first + number));
    });
    const hazards: Hazard[] = [];
    new Float64Array(failed).sort().forEach((key) => {
      const hazard = this.hazards[key % count]!;
      if (!skip?.(hazard) && hazards[hazards.length - 1]?.read !== hazard.read) hazards.push(hazard);
    });
    return hazards;
  }
}

function unmet(offsets: Int32Array, segments: Int32Array, times: Int32Array): number[] {
  const found: number[] = [];
  for (let condition = 0; condition < offsets.length - 1; condition++) {
    const end = offsets[condition + 1]!;
    const by = times[segments[offsets[condition]! + BY]!]!;
    let at = offsets[condition]! + READY;
    // The same time means the same segment, where the order was settled when the hazard was made.
    while (at < end && times[segments[at]!]! >= by) at++;
    if (at === end && by !== 0) found.push(condition);
  }
  return found;
}
