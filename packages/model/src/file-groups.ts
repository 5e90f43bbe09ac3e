import { groupsOfNumbers } from './components';
import type { Graph, SourceFile } from './graph';

const known = new WeakMap<Graph, SourceFile[][]>();

/**
 * The groups of files that would import each other at load if the compiler erased nothing. Every
 * runtime cycle lies inside one, and finding them parses no file. Several rules start from here.
 */
export function possibleRuntimeGroups(graph: Graph): SourceFile[][] {
  if (!known.has(graph)) {
    const { files } = graph;
    const [starts, targets]: [number[], number[]] = [[0], []];
    files.forEach(({ imports }) => {
      for (let at = 0; at < imports.length; at++) {
        const { target, written } = imports[at]!;
        if (target && written === 'runtime') targets.push(target.index);
      }
      starts.push(targets.length);
    });
    known.set(
      graph,
      groupsOfNumbers(starts, targets).map((group) => group.map((index) => files[index]!)),
    );
  }
  return known.get(graph)!;
}
