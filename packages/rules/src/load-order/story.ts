import {
  type Call,
  DEFAULT,
  type EarlyRead,
  edgesOf,
  formatOf,
  MODULE_EXPORTS,
  type Read,
  type Site,
  type Surroundings,
  surroundings,
  type Trigger,
} from '@nx-strata/load-order';
import { basename, getOrAdd, type Graph, type Import, type ModuleFormat, type SourceFile } from '@nx-strata/model';

/** All that is needed to tell how one read goes wrong, by the trigger that is shown. */
export interface Story extends EarlyRead, Trigger {
  graph: Graph;
  read: Read;
  /** What is read, as the reader's file calls it. */
  name: string;
  /** The imports from the entry to the door, and from the door to the file that is running. */
  approach: Import[];
  chain: Import[];
  /** How many imports are left out of `chain`, after the first `KEPT_STEPS`. */
  omitted: number;
  /** The calls from that file to the read, outermost first. */
  calls: Call[];
  /** The file that has not run far enough. */
  late: SourceFile;
  /** The import that it is still waiting for. Absent when it has not started, or is the one that is running. */
  waiting?: Import;
  format: ModuleFormat;
  around(site: Site): Surroundings;
}

/** Thousands of findings in one huge ring would each list the ring. Past this many steps in all, paths keep only their ends. */
const PATH_BUDGET = 200_000;
export const KEPT_STEPS = 10;

const NOTHING: Surroundings = { line: 1, column: 1, decorators: [], calls: [], keys: [] };

export function storiesOf(graph: Graph, reads: readonly EarlyRead[]): Story[] {
  const offsets = new Map<SourceFile, Set<number>>();
  const facts = new Map<SourceFile, Record<number, Surroundings> | undefined>();
  const around = ({ file, at }: Site): Surroundings => {
    const argument = (): string => [...offsets.get(file)!].sort((a, b) => a - b).join();
    return getOrAdd(facts, file, () => graph.sources.analyse(file.path, surroundings, argument()))?.[at] ?? NOTHING;
  };

  let budget = PATH_BUDGET;
  // The stories of one door share a replay.
  const byDoor = reads.toSorted((a, b) => a.triggers[0]!.way.door.index - b.triggers[0]!.way.door.index);
  return byDoor.map((early): Story => {
    const trigger = early.triggers[0]!;
    const { read, late } = trigger.hazard;
    const whole = trigger.group.chain(trigger.way.door, read.moment.file);
    budget -= whole.length;
    const omitted = budget < 0 ? Math.max(0, whole.length - 2 * KEPT_STEPS) : 0;
    const chain = whole.toSpliced(KEPT_STEPS, omitted);
    const calls: Call[] = [];
    for (let { call } = read; call; call = call.outer) calls.unshift(call);
    const waiting = whole.find((edge) => edge.from === late);
    // Each file is asked once, for all its places.
    const sites = [read, ...calls, ...(read.crash ? [read.crash] : []), ...(waiting ? [siteOf(waiting)] : [])];
    for (const { file, at } of sites) getOrAdd(offsets, file, () => new Set()).add(at);
    const format = formatOf(graph.sources, late, trigger.format);
    const approach = edgesOf(trigger.way);
    return {
      ...early,
      ...trigger,
      graph,
      read,
      name: read.name,
      approach,
      chain,
      omitted,
      calls,
      late,
      waiting,
      format,
      around,
    };
  });
}

export function siteOf(edge: Import): Site {
  return { file: edge.from, at: edge.start };
}

/** A file's name, with its folder where the name alone says too little. */
export function shortName({ path }: SourceFile): string {
  return /^index\.\w+$/.test(basename(path)) ? path.split('/').slice(-2).join('/') : basename(path);
}

/** The name that the declaring file uses, where it has one. */
export function declaredName({ source, name }: Read): string {
  return !source || source.name === DEFAULT || source.name === MODULE_EXPORTS
    ? name
    : source.name.replace(/^exports\./, '');
}
