import { getOrAdd, type Import, memoizeWeakly, type SourceFile } from '@nx-strata/model';
import type { ImportIndex } from './import-index';
import type { Users } from './users';

/** The way from a file to the first file of a group that it loads. Many files share the end of one way. */
export type Way = { door: SourceFile } & ({ edge: Import; rest: Way } | { edge?: never; rest?: never });

export function edgesOf(way: Way): Import[] {
  const edges: Import[] = [];
  for (let part = way; part.edge; part = part.rest) edges.push(part.edge);
  return edges;
}

/** By file: the last search that came to it. Searches never overlap, so they share one list. */
const visitsOf = memoizeWeakly(({ graph }: ImportIndex) => ({
  last: new Float64Array(graph.files.length),
  searches: 0,
}));

/** Finds through which file a group is entered. It asks whether an import is erased only on the way there. */
export class Doors {
  /** The files that may load the group at once. */
  readonly #above: Users;
  /** By file: its way when it is the first of its own cycle to load, or null when it has none. */
  readonly #ways = new Map<number, Way | null>();

  constructor(
    private readonly index: ImportIndex,
    files: readonly SourceFile[],
    avoids?: readonly SourceFile[],
  ) {
    this.#above = index.users()(files, { avoids });
    for (const door of files) this.#ways.set(door.index, { door });
  }

  /** The way that loading a file takes, without lazy imports. Files go by `SourceFile.index`. */
  now(start: number): Way | null {
    if (!this.#above.has(start)) return null;
    const known = this.#ways.get(start);
    return known === undefined ? this.#search(start) : known;
  }

  /**
   * For each file that loads the group only through a lazy import, the ways to the doors of interest.
   * Any of its lazy imports may be the first to run. A file that fails `mayMatter` leads to no such door.
   */
  later(matters: (door: SourceFile) => boolean, mayMatter: (file: number) => boolean): Map<number, Way[]> {
    const upwards = this.index.upwards();
    const { starts, ends, edges } = upwards;
    const byDoor = new Map<SourceFile, Map<number, Way>>();
    for (const target of this.#above.lazyTargets.filter(mayMatter)) {
      const rest = this.now(target);
      if (!rest || !matters(rest.door)) continue;
      for (let at = starts[target]!; at < starts[target + 1]!; at++) {
        const from = ~ends[at]!;
        if (from < 0 || this.now(from)) continue;
        const ways = getOrAdd(byDoor, rest.door, () => new Map());
        if (!ways.has(from)) ways.set(from, { door: rest.door, edge: edges[at]!, rest });
      }
    }
    const found = new Map<number, Way[]>();
    for (const [door, ways] of byDoor) {
      for (const [file, rest] of ways) {
        getOrAdd(found, file, () => []).push(rest);
        for (let at = starts[file]!; at < starts[file + 1]!; at++) {
          const from = ends[at]! < 0 ? ~ends[at]! : ends[at]!;
          if (ways.has(from) || upwards.isErased(at) || this.now(from)) continue;
          ways.set(from, { door, edge: edges[at]!, rest });
        }
      }
    }
    return found;
  }

  #search(start: number): Way | null {
    const downwards = this.index.downwards();
    const { starts, ends, edges } = downwards;
    const components = this.index.components();
    const visits = visitsOf(this.index);
    const search = (visits.last[start] = ++visits.searches);
    const opened = [start];
    /** Each file under way, with the import that it is at. */
    const trail = [{ file: start, at: starts[start]! - 1 }];
    /** Inside a cycle, what a file does depends on those that are under way, so it holds only for the first. */
    const leave = (way: Way | null): void => {
      const { file } = trail.pop()!;
      const parent = trail.at(-1);
      if (!parent || components[parent.file] !== components[file]) this.#ways.set(file, way);
    };
    let way: Way | undefined;
    while (trail.length > 0 && !way) {
      const top = trail[trail.length - 1]!;
      if (++top.at === starts[top.file + 1]) {
        leave(null);
        continue;
      }
      const target = ends[top.at]!;
      if (!this.#above.has(target) || visits.last[target] === search) continue;
      const known = this.#ways.get(target);
      if (known === null || downwards.isErased(top.at)) continue;
      visits.last[target] = search;
      if (known && (components[top.file] !== components[target] || !known.edge)) way = known;
      else {
        trail.push({ file: target, at: starts[target]! - 1 });
        opened.push(target);
      }
    }
    if (!way) {
      for (const file of opened) this.#ways.set(file, null);
      return null;
    }
    while (trail.length > 0) {
      way = { door: way.door, edge: edges[trail.at(-1)!.at]!, rest: way };
      leave(way);
    }
    return way;
  }
}
