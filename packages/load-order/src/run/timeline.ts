import type { Import, SourceFile } from '@nx-strata/model';
import type { Use } from '../code/ops';
import type { Need } from './linker';
import type { Moment } from './module';

export interface Site {
  file: SourceFile;
  at: number;
}

/** A call that was under way, and the one around it. */
export interface Call extends Site {
  /** The file that holds the called code. */
  into: SourceFile;
  outer?: Call;
}

/** A use of a name while a file loads, which goes wrong if one of its `needs` is not met. */
export interface Read extends Site {
  name: string;
  length: number;
  use: Use;
  moment: Moment;
  needs: Need[];
  /** The import that binds the name in `file`. */
  edge?: Import;
  /** The file that declares the value, and its name there. */
  source?: { file: SourceFile; name: string };
  call?: Call;
  /** It is inside a `try`, which may be there to catch just this. */
  caught?: boolean;
  /** Where the result is later used in a way that `undefined` does not survive. */
  crash?: Site & { use: Use };
  /** It is the call that closes a circle of calls, and needs nothing to go wrong. */
  endless?: boolean;
}

/** What one file does as it loads, whoever loads it and when. */
export class Timeline {
  /** The imports that lead into the cycle, in the order in which they run. */
  readonly loads: Import[] = [];
  /** Every import of a workspace file that may have run, with the moment after it. */
  readonly imports: { edge: Import; done: Moment }[] = [];
  reads: Read[] = [];
  /** It has a top-level `await`. */
  waits = false;
  #order = 0;

  constructor(readonly file: SourceFile) {}

  now(): Moment {
    return { file: this.file, segment: this.loads.length, order: this.#order++ };
  }
}

export function throwsOnUndefined(use: Use): boolean {
  return /^(?:call|new|extends|member|iterate|unpack)$/.test(use);
}
