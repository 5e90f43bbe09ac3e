import {
  type Config,
  getOrAdd,
  type Graph,
  groupBy,
  type Import,
  memoize,
  type ModuleFormat,
  once,
  type SourceFile,
} from '@nx-strata/model';
import { configuredEntries, entriesAmong } from './entries/entries';
import { type Arrival, enter, tryDoors } from './order/arrivals';
import type { Way } from './order/doors';
import type { Group } from './order/group';
import { hazardousGroups, suspects } from './order/groups';
import type { Hazard } from './order/hazards';
import { importIndexOf } from './order/import-index';
import { mayLoad } from './order/may-load';

/** One file whose loading makes a read go wrong. */
export interface Trigger {
  file: SourceFile;
  way: Way;
  hazard: Hazard;
  group: Group;
  /** The format that the config sets for this entry. */
  format?: ModuleFormat;
}

/** One place in the code that reads a value too early. */
export interface EarlyRead {
  /** No entry point triggers it, and the triggers are the files that would. */
  isRisk: boolean;
  /** The first is the one to show: the worst outcome, and the product before its tests. */
  triggers: Trigger[];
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
  const [found, risks] = [new Map<string, Trigger[]>(), new Map<string, Trigger[]>()];
  const placeOf = memoize(({ read }: Hazard) => `${read.file.index} ${read.at}`);
  const follow = (group: Group, format: ModuleFormat | undefined): void => {
    const { arrivals, isComplete } = tryDoors(group);
    if (arrivals.length === 0 && isComplete) return;
    const risky = isComplete ? arrivals.map(({ file }) => file) : group.files;
    const add = (to: Map<string, Trigger[]>, { file, way, hazards }: Arrival): void => {
      for (const hazard of hazards) getOrAdd(to, placeOf(hazard), () => []).push({ file, way, hazard, group, format });
    };
    for (const arrival of enter(index, group, risky, entries().get(format) ?? [], options.excused)) add(found, arrival);
    for (const arrival of options.risks ? arrivals : []) add(risks, arrival);
  };
  // Each is followed to the end at once, while the workers parse the next.
  for (const format of new Set([mainFormat, testFormat]))
    for (const files of suspects(index))
      for (const group of hazardousGroups(index, files, format)) follow(group, format);

  return [
    ...Array.from(found.values(), (triggers) => earlyRead(triggers, false)),
    ...[...risks].flatMap(([place, triggers]) => (found.has(place) ? [] : earlyRead(triggers, true))),
  ];
}

function earlyRead(triggers: Trigger[], isRisk: boolean): EarlyRead {
  const rank = ({ hazard, file }: Trigger): number =>
    WORST_FIRST.indexOf(hazard.kind) * 4 + Number(file.test) * 2 + Number(!isRisk || file !== hazard.late);
  return { isRisk, triggers: triggers.sort((a, b) => rank(a) - rank(b) || a.file.index - b.file.index) };
}
