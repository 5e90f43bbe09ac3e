import { allImporters, type Import, memoize, memoizeWeakly, once, type SourceFile } from '@nx-strata/model';
import type { Entry } from '../entries/entries';
import { Doors, edgesOf, type Way } from './doors';
import type { Group } from './group';
import { type Hazard, stopsLoading } from './hazards';
import type { ImportIndex } from './import-index';
import { mayLoad, mayLoadNow } from './may-load';

/** A file that is loaded first, with what then goes wrong in a group. */
export interface Arrival {
  file: SourceFile;
  way: Way;
  hazards: Hazard[];
}

/** The steps spent on trying one group's files as doors. */
const RISK_BUDGET = 10_000_000;
/** Reporting a failure costs about as much as this many steps of a replay. */
const FAILURE_COST = 50;

/**
 * Loads each file of the group first, as far as the first thing that goes wrong: all that follows has the same
 * cause. The files that others wait for are the likeliest to fail, so they start.
 */
export function tryDoors(group: Group): { arrivals: Arrival[]; isComplete: boolean } {
  const arrivals: Arrival[] = [];
  let budget = RISK_BUDGET;
  for (const door of new Set([...group.hazards.map(({ ready }) => ready[0]!.file), ...group.files])) {
    if (group.steps > budget) return { arrivals, isComplete: false };
    const hazards = upTo(group.failures(door), ({ kind }) => kind !== 'metadata');
    budget -= hazards.length * FAILURE_COST;
    if (hazards.length > 0) arrivals.push({ file: door, way: { door }, hazards });
  }
  return { arrivals, isComplete: true };
}

/** What goes wrong in a group for each entry that reaches it. Only the `risky` files may fail as its door. */
export function enter(
  index: ImportIndex,
  group: Group,
  risky: readonly SourceFile[],
  allEntries: Entry[],
  excused: (edge: Import) => boolean,
): Arrival[] {
  // Most risks stay risks, and finding that out near the group spares a search of all that is above it.
  const openers = risky
    .flatMap(allImporters(index.graph.files))
    .filter((edge) => mayLoad(edge) && mayOpen(edge, group));
  if (openers.length === 0 && !risky.some((file) => filesOf(allEntries).has(file))) return [];
  const users = index.users()(
    openers.map(({ from }) => from),
    { lazily: true },
  );
  const isRisky = new Set(risky.map((file) => file.index));
  const mayFail = (file: number): boolean => users.has(file) || isRisky.has(file);
  const numbers = numbersOf(allEntries);
  const entries = allEntries.filter((_, at) => mayFail(numbers[at]!));
  if (entries.length === 0) return [];
  const doors = new Doors(index, group.files);
  const lazyWays = once(() => doors.later((door) => group.failures(door).length > 0, mayFail));
  const doorsTo = memoize((file: SourceFile) => new Doors(index, [file], group.files));
  // An excused crash must not hide the next one.
  const crashes = (hazard: Hazard): boolean => stopsLoading(hazard) && !(hazard.read.edge && excused(hazard.read.edge));
  const reported = memoize((failures: Hazard[]) => upTo(failures, crashes));
  const waitsForOutsider = memoize((failures: Hazard[]) => failures.some(({ late }) => !group.has(late)));
  /** The failures that are left, since a file outside the group may have been loaded by then. */
  const stillOpen = (failures: Hazard[], { after }: Entry, way: Way): Hazard[] => {
    const before = [...after(), ...loadedOnTheWay(way)];
    const isLoaded = memoize(
      (late: SourceFile) => !group.has(late) && before.some((one) => doorsTo(late).now(one.index)),
    );
    const open = failures.filter(({ late }) => !isLoaded(late));
    return open.length < failures.length ? upTo(open, crashes) : reported(failures);
  };
  const arrivals: Arrival[] = [];
  const arrive = (entry: Entry, way: Way): void => {
    const failures = group.failures(way.door);
    // Whatever loads the group earlier answers for it.
    if (failures.length === 0 || entry.after().some((earlier) => doors.now(earlier.index))) return;
    if (isMockedAway(entry.mocked(), way, group, failures)) return;
    const hazards = waitsForOutsider(failures) ? stillOpen(failures, entry, way) : reported(failures);
    if (hazards.length > 0) arrivals.push({ file: entry.file, way, hazards });
  };
  for (const entry of entries) {
    const direct = doors.now(entry.file.index);
    if (direct) arrive(entry, direct);
    else for (const way of lazyWays().get(entry.file.index) ?? []) arrive(entry, way);
  }
  return arrivals;
}

const filesOf = memoizeWeakly((entries: Entry[]) => new Set(entries.map(({ file }) => file)));
const numbersOf = memoizeWeakly((entries: Entry[]) => entries.map(({ file }) => file.index));

/** Whether an import may be the one that enters a group. In a barrel, only the first that leads there is. */
function mayOpen(edge: Import, group: Group): boolean {
  const entersEarlier = (other: Import): boolean =>
    other.start < edge.start &&
    other.form.startsWith('export') &&
    mayLoadNow(other) &&
    group.has(other.target!) &&
    other.kind === 'runtime';
  return !mayLoadNow(edge) || (!group.has(edge.from) && !edge.from.imports.some(entersEarlier));
}

/** The files that those on the way have finished importing when the door is reached. */
function loadedOnTheWay(way: Way): SourceFile[] {
  const edges = edgesOf(way);
  const lastLazy = edges.findLastIndex(({ written }) => written === 'lazy');
  return edges.flatMap((step, at) =>
    step.from.imports
      .filter((edge) => (at <= lastLazy || edge.start < step.start) && mayLoadNow(edge) && edge.kind === 'runtime')
      .map(({ target }) => target!),
  );
}

/** The failures up to the one that ends the matter, and the other values that its file reads too early. */
function upTo(failures: Hazard[], isLast: (hazard: Hazard) => boolean): Hazard[] {
  const at = failures.findIndex(isLast);
  if (at < 0) return failures;
  const { file } = failures[at]!.read.moment;
  const valueOf = (hazard: Hazard): unknown => hazard.read.needs.at(-1)?.cell ?? hazard;
  const told = new Set([valueOf(failures[at]!)]);
  const kept = failures.slice(0, at + 1);
  for (let next = at + 1; failures[next]?.read.moment.file === file; next++) {
    // What a call would read is moot while the function itself may be missing.
    if (!told.has(valueOf(failures[next]!)) && !failures[next]!.read.call) kept.push(failures[next]!);
    told.add(valueOf(failures[next]!));
  }
  return kept;
}

/** A test that replaces a file on the way, or in the group, loads in some other order. */
function isMockedAway(mocked: SourceFile[], way: Way, group: Group, failures: Hazard[]): boolean {
  return mocked.some(
    (file) =>
      group.has(file) ||
      failures.some(({ late }) => late === file) ||
      edgesOf(way).some(({ target }) => target === file),
  );
}
