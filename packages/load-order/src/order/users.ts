import type { SourceFile } from '@nx-strata/model';
import type { EdgeTable } from './edge-table';

/** Some files, with all that may load them. Files go by `SourceFile.index`. */
export interface Users {
  has(file: number): boolean;
  /** Those of them that a lazy import leads to, nearest first. */
  lazyTargets: number[];
}

export interface UserSearch {
  /** Whether to go on through lazy imports. */
  lazily?: boolean;
  /** Files that count as loading nothing. */
  avoids?: readonly SourceFile[];
}

const [USER, AVOIDED] = [1, 2];

/** Searches a table of each file's importers, which has `~` for a lazy one. */
export function userFinder({
  starts,
  ends,
}: EdgeTable): (targets: readonly SourceFile[], search?: UserSearch) => Users {
  const queue = new Int32Array(starts.length);
  return (targets, { lazily = false, avoids = [] } = {}) => {
    const marks = new Uint8Array(starts.length);
    const lazyTargets: number[] = [];
    let length = 0;
    for (const { index } of avoids) marks[index] = AVOIDED;
    for (const { index } of targets) {
      if (marks[index] !== USER) queue[length++] = index;
      marks[index] = USER;
    }
    for (let next = 0; next < length; next++) {
      const target = queue[next]!;
      for (let at = starts[target]!, end = starts[target + 1]!; at < end; at++) {
        let from = ends[at]!;
        if (from < 0) {
          if (lazyTargets.at(-1) !== target) lazyTargets.push(target);
          if (!lazily) continue;
          from = ~from;
        }
        if (marks[from] !== 0) continue;
        marks[from] = USER;
        queue[length++] = from;
      }
    }
    return { has: (file) => marks[file] === USER, lazyTargets };
  };
}
