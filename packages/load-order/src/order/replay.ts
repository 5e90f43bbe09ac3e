/**
 * Files as numbers. File `n` runs in the segments from `starts[n]` to `starts[n + 1] - 1`, and after each
 * but the last it loads the file in `targets`, or nothing for -1.
 */
export interface LoadGraph {
  starts: Int32Array;
  targets: Int32Array;
}

/** What happened when one file was loaded first. */
export interface Replay {
  /** When each segment ran, from 1. It is 0 for one that never did. */
  times: Int32Array;
  /** For each file, the segment that loaded it, or -1. */
  loadedBy: Int32Array;
}

/** Loads depth first, as both module systems do. Pass the last result as `into` to save allocating. */
export function replay({ starts, targets }: LoadGraph, first: number, into?: Replay): Replay {
  const result = into ?? { times: new Int32Array(targets.length), loadedBy: new Int32Array(starts.length - 1) };
  const { times, loadedBy } = result;
  times.fill(0);
  loadedBy[first] = -1;
  const trail: number[] = [];
  let [file, segment, clock] = [first, starts[first]!, 0];
  for (;;) {
    times[segment] = ++clock;
    const target = targets[segment]!;
    if (segment === starts[file + 1]! - 1) {
      if (trail.length === 0) return result;
      segment = loadedBy[file]! + 1;
      file = trail.pop()!;
    } else if (target >= 0 && times[starts[target]!] === 0) {
      trail.push(file);
      loadedBy[target] = segment;
      file = target;
      segment = starts[target]!;
    } else segment++;
  }
}

const SHRINK_PASSES = 4;

/**
 * A file that takes no part in a hazard, and loads only one other, can be replaced by that one: the rest
 * run in the same order. That shrinks a ring, or a barrel with its thousands of users, to a few files.
 * `standIn` gives the new number of the file that stands for each old one.
 */
export function shrink(graph: LoadGraph, isNeeded: (file: number) => boolean): LoadGraph & { standIn: Int32Array } {
  const count = graph.starts.length - 1;
  const alias = Int32Array.from({ length: count }, (_, file) => file);
  const find = (start: number): number => {
    let file = start;
    while (alias[file] !== file) file = alias[file] = alias[alias[file]!]!;
    return file;
  };
  const targetsOf = (file: number): Int32Array => graph.targets.subarray(graph.starts[file], graph.starts[file + 1]);
  for (let pass = 0, changed = true; changed && pass < SHRINK_PASSES; pass++) {
    changed = false;
    for (let file = 0; file < count; file++) {
      if (alias[file] !== file || isNeeded(file)) continue;
      const others = new Set<number>();
      for (const target of targetsOf(file)) if (target >= 0 && find(target) !== file) others.add(find(target));
      if (others.size !== 1) continue;
      alias[file] = [...others][0]!;
      changed = true;
    }
  }

  const kept = [...alias.keys()].filter((file) => alias[file] === file);
  const standIn = new Int32Array(count);
  kept.forEach((file, at) => (standIn[file] = at));
  for (let file = 0; file < count; file++) standIn[file] = standIn[find(file)]!;
  const lists = kept.map((file) => Array.from(targetsOf(file).subarray(0, -1), (target) => standIn[target] ?? -1));
  return { ...loadGraphOf(lists), standIn };
}

/** From the files that each file loads. */
export function loadGraphOf(lists: readonly (readonly number[])[]): LoadGraph {
  const starts = new Int32Array(lists.length + 1);
  lists.forEach((list, file) => (starts[file + 1] = starts[file]! + list.length + 1));
  const targets = new Int32Array(starts[lists.length]!).fill(-1);
  lists.forEach((list, file) => targets.set(list, starts[file]));
  return { starts, targets };
}
