import { allImporters, type SourceFile } from '@nx-strata/model';
import { mayLoad } from './may-load';

/** Some files, with all that may load them. */
export interface Users {
  has(file: SourceFile): boolean;
  /** Those of them that a lazy import leads to, nearest first. */
  lazyTargets: SourceFile[];
}

export interface UserSearch {
  /** Whether to go on through lazy imports. */
  lazily?: boolean;
  /** Files that count as loading nothing. */
  avoids?: readonly SourceFile[];
}

const [USER, AVOIDED] = [1, 2];

/** Works on numbers, since each of a thousand failing cycles may have the whole workspace above it. */
export function userFinder(
  files: readonly SourceFile[],
): (targets: readonly SourceFile[], search?: UserSearch) => Users {
  // The importers of file `n` are those from `starts[n]` up to `starts[n + 1]`, with `~` for a lazy one.
  const [starts, importers]: [number[], number[]] = [[0], []];
  const importersOf = allImporters(files);
  files.forEach((file) => {
    const edges = importersOf(file);
    for (let at = 0; at < edges.length; at++) {
      const edge = edges[at]!;
      if (mayLoad(edge)) importers.push(edge.written === 'lazy' ? ~edge.from.index : edge.from.index);
    }
    starts.push(importers.length);
  });

  return (targets, { lazily = false, avoids = [] } = {}) => {
    const marks = new Uint8Array(files.length);
    const queue = targets.map(({ index }) => index);
    const lazyTargets = new Set<SourceFile>();
    for (const { index } of avoids) marks[index] = AVOIDED;
    for (const index of queue) marks[index] = USER;
    for (let next = 0; next < queue.length; next++) {
      const target = queue[next]!;
      for (let at = starts[target]!; at < starts[target + 1]!; at++) {
        let from = importers[at]!;
        if (from < 0) {
          lazyTargets.add(files[target]!);
          if (!lazily) continue;
          from = ~from;
        }
        if (marks[from] !== 0) continue;
        marks[from] = USER;
        queue.push(from);
      }
    }
    return { has: ({ index }) => marks[index] === USER, lazyTargets: [...lazyTargets] };
  };
}
