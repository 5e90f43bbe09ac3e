import { cyclicGroups } from './components';
import type { Graph, SourceFile } from './graph';

const known = new WeakMap<Graph, SourceFile[][]>();

/**
 * The groups of files that would import each other at load if the compiler erased nothing. Every
 * runtime cycle lies inside one, and finding them parses no file. Several rules start from here.
 */
export function possibleRuntimeGroups(graph: Graph): SourceFile[][] {
  if (!known.has(graph)) {
    const loaded = ({ imports }: SourceFile): SourceFile[] => {
      const targets: SourceFile[] = [];
      for (const edge of imports) if (edge.target && edge.written === 'runtime') targets.push(edge.target);
      return targets;
    };
    known.set(graph, cyclicGroups(graph.files, loaded));
  }
  return known.get(graph)!;
}
