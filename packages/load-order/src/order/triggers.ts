import { type Graph, groupBy, type Import, type ModuleFormat, ownersOf, type SourceFile } from '@nx-strata/model';
import type { Arrival } from './arrivals';
import type { Way } from './doors';
import type { Group } from './group';
import type { Hazard } from './hazards';

/** The files whose loading makes a read go wrong through one door. */
export interface Trigger {
  files: SourceFile[];
  /** The one of them to show, which is the product before its tests, and its way. */
  file: SourceFile;
  way: Way;
  /** The projects that must report a change on the way from any of them. */
  owners: string[];
  hazard: Hazard;
  group: Group;
  /** The format that the config sets for these entries. */
  format?: ModuleFormat;
}

/** Keeps one way for each door, since a thousand crashes may each have thousands of entries. */
export function triggersOf(graph: Graph, arrivals: Arrival[], group: Group, format?: ModuleFormat): Trigger[] {
  return [...groupBy(arrivals, ({ way }) => way.door).values()]
    .flatMap((atDoor) => [...groupBy(atDoor, ({ hazards }) => hazards)])
    .flatMap(([hazards, alike]) => {
      const { file, way } = alike.reduce((best, one) => (isShownBefore(one.file, best.file) ? one : best));
      const files = alike.map((one) => one.file);
      const owners = ownersOf(graph, edgesOnWays(alike));
      return hazards.map((hazard) => ({ files, file, way, owners, hazard, group, format }));
    });
}

function isShownBefore(a: SourceFile, b: SourceFile): boolean {
  return a.test === b.test ? a.index < b.index : b.test;
}

function edgesOnWays(arrivals: Arrival[]): Import[] {
  const [seen, edges] = [new Set<Way>(), [] as Import[]];
  for (let { way } of arrivals) {
    for (; way.edge && !seen.has(way); way = way.rest) {
      seen.add(way);
      edges.push(way.edge);
    }
  }
  return edges;
}
