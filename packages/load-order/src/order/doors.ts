import { getOrAdd, type Import, type SourceFile } from '@nx-strata/model';
import type { ImportIndex } from './import-index';
import { mayLoadNow } from './may-load';
import type { Users } from './users';

/** The way from a file to the first file of a group that it loads. Many files share the end of one way. */
export interface Way {
  door: SourceFile;
  /** Absent at the door itself. */
  step?: { edge: Import; rest: Way };
}

export function edgesOf(way: Way): Import[] {
  const edges: Import[] = [];
  for (let { step } = way; step; { step } = step.rest) edges.push(step.edge);
  return edges;
}

/** Finds through which file a group is entered. It asks whether an import is erased only on the way there. */
export class Doors {
  /** The files that may load the group at once. */
  readonly #above: Users;
  /** The way from each file when it is the first of its own cycle to load, or null when it has none. */
  readonly #ways = new Map<SourceFile, Way | null>();

  constructor(
    private readonly index: ImportIndex,
    files: readonly SourceFile[],
    avoids?: readonly SourceFile[],
  ) {
    this.#above = index.users()(files, { avoids });
    for (const door of files) this.#ways.set(door, { door });
  }

  /** The way that loading this file takes, without lazy imports. */
  now(start: SourceFile): Way | null {
    if (!this.#above.has(start)) return null;
    const known = this.#ways.get(start);
    return known === undefined ? this.#search(start) : known;
  }

  /**
   * For each file that loads the group only through a lazy import, the ways to the doors of interest.
   * Any of its lazy imports may be the first to run. A file that fails `mayMatter` leads to no such door.
   */
  later(matters: (door: SourceFile) => boolean, mayMatter: (file: SourceFile) => boolean): Map<SourceFile, Way[]> {
    const byDoor = new Map<SourceFile, Map<SourceFile, Way>>();
    for (const edge of this.#above.lazyTargets.filter(mayMatter).flatMap(this.index.lazyImporters)) {
      const rest = this.now(edge.target!);
      if (!rest || !matters(rest.door) || this.now(edge.from)) continue;
      const ways = getOrAdd(byDoor, rest.door, () => new Map());
      if (!ways.has(edge.from)) ways.set(edge.from, { door: rest.door, step: { edge, rest } });
    }
    const found = new Map<SourceFile, Way[]>();
    for (const [door, ways] of byDoor) {
      for (const [file, rest] of ways) {
        getOrAdd(found, file, () => []).push(rest);
        for (const edge of this.index.importers(file)) {
          if (ways.has(edge.from) || edge.kind === 'type' || this.now(edge.from)) continue;
          ways.set(edge.from, { door, step: { edge, rest } });
        }
      }
    }
    return found;
  }

  #search(start: SourceFile): Way | null {
    const components = this.index.components();
    const leaves = (edge: Import): boolean => components[edge.from.index] !== components[edge.target!.index];
    const visited = new Set([start]);
    /** Each file under way, with the import that it is at. */
    const trail = [{ file: start, at: -1 }];
    let way: Way | null | undefined;
    while (trail.length > 0 && !way) {
      const top = trail.at(-1)!;
      const edge = top.file.imports[++top.at];
      if (!edge) {
        trail.pop();
        const parent = trail.at(-1);
        // Inside a cycle, a file may have been blocked only by those that are under way.
        if (!parent || leaves(parent.file.imports[parent.at]!)) this.#ways.set(top.file, null);
        continue;
      }
      const target = edge.target!;
      if (!mayLoadNow(edge) || !this.#above.has(target) || visited.has(target)) continue;
      const known = this.#ways.get(target);
      if (known === null || edge.kind === 'type') continue;
      if (known && (leaves(edge) || !known.step)) way = known;
      else trail.push({ file: target, at: -1 });
      visited.add(target);
    }
    if (!way) {
      for (const file of visited) this.#ways.set(file, null);
      return null;
    }
    for (let top; (top = trail.pop());) {
      way = { door: way.door, step: { edge: top.file.imports[top.at]!, rest: way } };
      const parent = trail.at(-1);
      if (!parent || leaves(parent.file.imports[parent.at]!)) this.#ways.set(top.file, way);
    }
    return way;
  }
}
