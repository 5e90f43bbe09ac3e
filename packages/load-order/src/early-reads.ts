import {
  type Config,
  type Graph,
  groupBy,
  type Import,
  type ModuleFormat,
  once,
  type SourceFile,
} from '@nx-strata/model';
import { configuredEntries, entriesAmong } from './entries/entries';
import { enter, tryDoors } from './order/arrivals';
import type { Group } from './order/group';
import { hazardousGroups, suspects } from './order/groups';
import type { Hazard } from './order/hazards';
import { importIndexOf } from './order/import-index';
import { mayLoad } from './order/may-load';
import { type Trigger, triggersOf } from './order/triggers';

/** One place in the code that reads a value too early. */
export interface EarlyRead {
  /** No entry point triggers it, and the triggers are the files that would. */
  isRisk: boolean;
  /** The first is the one to show: the worst outcome, and the product before its tests. */
  triggers: Trigger[];
  /** The files of all the triggers, in that order and each once. */
  starts: SourceFile[];
}

export interface LoadOrderOptions {
  /** Whether to look for reads that no entry point triggers. */
  risks: boolean;
  /** An excused read does not hide those that follow it. */
  excused(edge: Import): boolean;
}

const WORST_FIRST = ['recursion', 'throws', 'undefined', 'metadata'];

export function findEarlyReads(graph: Graph, config: Config, options: LoadOrderOptions): EarlyRead[] {
  // A mistake in the config is reported even when there is no cycle to enter.
  configuredEntries(graph, config);
  const index = importIndexOf(graph);
  const { entries: mainFormat, tests: testFormat } = config.moduleFormat ?? {};
  const entries = once(() => {
    const users = index.above([...index.cycles.flat(), ...index.readingAhead], mayLoad);
    return groupBy(entriesAmong(users, graph, config), ({ isTest }) => (isTest ? testFormat : mainFormat));
  });
  const [certain, possible]: [Trigger[][], Trigger[][]] = [[], []];
  const follow = (group: Group, format: ModuleFormat | undefined): void => {
    const { arrivals, isComplete } = tryDoors(group);
    if (arrivals.length === 0 && isComplete) return;
    const risky = isComplete ? arrivals.map(({ file }) => file) : group.files;
    const entered = enter(index, group, risky, entries().get(format) ?? [], options.excused);
    certain.push(triggersOf(graph, entered, group, format));
    if (options.risks) possible.push(triggersOf(graph, arrivals, group, format));
  };
  // Each is followed to the end at once, while the workers parse the next.
  for (const format of new Set([mainFormat, testFormat]))
    for (const files of suspects(index))
      for (const group of hazardousGroups(index, files, format)) follow(group, format);

  const [found, risks] = [groupBy(certain.flat(), placeOf), groupBy(possible.flat(), placeOf)];
  return [
    ...Array.from(found.values(), (triggers) => earlyRead(graph, triggers, false)),
    ...[...risks].flatMap(([place, triggers]) => (found.has(place) ? [] : earlyRead(graph, triggers, true))),
  ];
}

function placeOf({ hazard: { read } }: Trigger): string {
  return `${read.file.index} ${read.at}`;
}

function earlyRead(graph: Graph, triggers: Trigger[], isRisk: boolean): EarlyRead {
  const count = graph.files.length;
  // The file's number comes last, and can be read back.
  const rank = ({ kind, late }: Hazard, file: SourceFile): number =>
    (WORST_FIRST.indexOf(kind) * 4 + Number(file.test) * 2 + Number(!isRisk || file !== late)) * count + file.index;
  const ranks = triggers.flatMap(({ hazard, files }) => files.map((file) => rank(hazard, file)));
  const numbers = new Set(new Int32Array(ranks).sort().map((one) => one % count));
  return {
    isRisk,
    triggers: triggers.sort((a, b) => rank(a.hazard, a.file) - rank(b.hazard, b.file)),
    starts: Array.from(numbers, (index) => graph.files[index]!),
  };
}
