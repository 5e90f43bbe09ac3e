import { memoizeWeakly } from './collections';
import { groupsOfNumbers } from './components';
import type { Graph, SourceFile } from './graph';

/**
 * The groups of files that would import each other at load if the compiler erased nothing. Every
 * runtime cycle lies inside one, and finding them parses no file. Several rules start from here.
 */
export const possibleRuntimeGroups = memoizeWeakly(({ files }: Graph): SourceFile[][] => {
  const [starts, targets]: [number[], number[]] = [[0], []];
  files.forEach(({ imports }) => {
    for (let at = 0; at < imports.length; at++) {
      const { target, written } = imports[at]!;
      if (target && written === 'runtime') targets.push(target.index);
    }
    starts.push(targets.length);
  });
  return groupsOfNumbers(starts, targets).map((group) => group.map((index) => files[index]!));
});
