import { type Graph, type Import, importersAmong, reachable } from '@nx-strata/model';

/** The paths of the files that have such an import, and of all that import them, directly or not. */
export function filesBehind(graph: Graph, test: (edge: Import) => boolean): Set<string> {
  const starts = graph.files.filter(({ imports }) => imports.some(test));
  const found = reachable(starts, {
    from: importersAmong(starts.length > 0 ? graph.files : []),
    target: (edge) => edge.from,
  });
  return new Set(Array.from(found, ({ path }) => path));
}
