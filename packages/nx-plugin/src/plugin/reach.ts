import { getOrAdd, type Graph, type Import, type SourceFile } from '@nx-strata/model';

/** The paths of the files that have such an import, and of all that import them, directly or not. */
export function filesBehind(graph: Graph, test: (edge: Import) => boolean): Set<string> {
  const found = new Set(graph.files.filter(({ imports }) => imports.some(test)));
  const importers = new Map<SourceFile, SourceFile[]>();
  for (const file of found.size > 0 ? graph.files : []) {
    for (const { target } of file.imports) if (target) getOrAdd(importers, target, () => []).push(file);
  }
  for (const file of found) for (const importer of importers.get(file) ?? []) found.add(importer);
  return new Set(Array.from(found, ({ path }) => path));
}
