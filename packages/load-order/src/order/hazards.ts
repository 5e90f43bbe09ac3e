import type { SourceFile } from '@nx-strata/model';
import type { Need } from '../run/linker';
import type { Moment } from '../run/module';
import { type Read, throwsOnUndefined } from '../run/timeline';

export type EarlyKind = 'throws' | 'undefined' | 'recursion' | 'metadata';

/** A read that goes wrong in every order of loading in which no moment of `ready` comes before `by`. */
export interface Hazard {
  read: Read;
  kind: EarlyKind;
  /** Absent for endless recursion. */
  need?: Need;
  /** The file that has to have run far enough. It lies outside the group when the group only passes its names on. */
  late: SourceFile;
  ready: Moment[];
  by: Moment;
}

/** What the hazards of a read depend on. */
export interface Neighbours {
  has(file: SourceFile): boolean;
  /** The moments by each of which the group has loaded a file outside it. None if that is so by `by` in any order. */
  loadersOf(file: SourceFile, by: Moment): Moment[];
}

/** The ways in which a read can go wrong. */
export function hazardsOf(read: Read, group: Neighbours): Hazard[] {
  const { moment, file } = read;
  if (read.endless) return read.caught ? [] : [{ read, kind: 'recursion', late: file, ready: [moment], by: moment }];
  // Once CommonJS has passed a name on, any file outside the group that declares it has loaded.
  const isGated = read.needs.some(({ edge }) => edge !== undefined);
  const hazards: Hazard[] = [];
  for (const need of read.needs) {
    const [late, by] = [need.file ?? need.cell.ready?.file, need.by ? need.by.ready : moment];
    if (!late || !by || !group.has(by.file)) continue;
    const kind = kindOf(read, need, late);
    if (!kind || (kind === 'throws' && read.caught)) continue;
    const own = need.cell.ready ? [need.cell.ready] : [];
    const ready = group.has(late) ? own : need.file && !isGated ? group.loadersOf(late, by) : [];
    if (ready.length > 0 && !ready.some((one) => isBefore(one, by)))
      hazards.push({ read, kind, need, late, ready, by });
  }
  return hazards;
}

export function stopsLoading({ kind }: Hazard): boolean {
  return kind === 'throws' || kind === 'recursion';
}

/** Whether one moment comes before another in every order of loading. */
export function isBefore(first: Moment, second: Moment): boolean {
  return first.file === second.file && first.order < second.order;
}

/** Nothing when the code does not mind, or looks as if it expects to find nothing yet. */
function kindOf({ use, crash, moment, file }: Read, { lacks }: Need, late: SourceFile): EarlyKind | undefined {
  if (lacks === 'binding' || lacks === 'import' || throwsOnUndefined(use) || crash) return 'throws';
  if (use === 'overridden' || use === 'typeof' || use === 'discard') return undefined;
  if (use === 'metadata') return 'metadata';
  // `var a = a || {}` and its kin.
  if (late === file && use !== 'injected' && (use === 'test' || moment.file === file)) return undefined;
  return 'undefined';
}
