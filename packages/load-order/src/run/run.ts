import type { FunctionRef, Op, Use } from '../code/ops';
import type { Linker } from './linker';
import type { Call, Read, Timeline } from './timeline';
import type { Args, Scope, Value } from './values';

/** Shared by a run and by the runs that it starts to work out a value. */
export interface Engine {
  depth: number;
  evaluate(run: Run, scope: Scope, op: Op, use?: Use): Value;
}

export interface Activation extends Call {
  callee: Value;
  code: FunctionRef;
  self: Value;
  args: Args;
  /** `Run.decisions` when it began. */
  decisions: number;
  outer?: Activation;
}

/** Following one file's top level. Without a timeline, it only works out a value and records nothing. */
export class Run {
  call?: Activation;
  /** Set when the code at hand has been left, or may have been. */
  exit?: 'return' | 'break';
  returned: Value;
  caught = false;
  /** How many loops and switches of the function at hand are under way. */
  loops = 0;
  /** Counts the branches that were taken because their condition is known. */
  decisions = 0;
  /** The calls that may still be followed. */
  budget: number;
  /** The read whose result was the last expression's value. */
  lastRead?: Read;
  readonly #recorded = new Map<string, Read>();

  constructor(
    readonly linker: Linker,
    readonly engine: Engine,
    readonly timeline?: Timeline,
  ) {
    this.budget = timeline ? 2000 : 100;
  }

  evaluate(scope: Scope, op: Op, use?: Use): Value {
    return this.engine.evaluate(this, scope, op, use);
  }

  /** A run that only works out a value. */
  quiet(): Run {
    return new Run(this.linker, this.engine);
  }

  /** Only the first time that a place is reached can be too early. */
  record(read: Omit<Read, 'moment' | 'call' | 'caught'>): void {
    const { timeline, call, caught } = this;
    if (!timeline || (read.needs.length === 0 && !read.endless)) return;
    const key = `${read.file.index} ${read.at} ${read.name} ${caught}`;
    this.lastRead = this.#recorded.get(key);
    if (this.lastRead) return;
    this.lastRead = Object.assign(read, { moment: timeline.now(), call, caught });
    this.#recorded.set(key, this.lastRead);
    timeline.reads.push(this.lastRead);
  }
}

/** Where a name is read, and what for. */
export interface Access {
  name: string;
  at: number;
  use: Use;
}
