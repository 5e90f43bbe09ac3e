import { getOrAdd } from './collections';
import type { Import, SourceFile } from './graph';

const NONE: readonly Import[] = [];

/** Turns the imports of `files` around: for a file, those that lead to it and pass `keep`, in the order of `files`. */
export function importersAmong(
  files: readonly SourceFile[],
  keep: (edge: Import) => boolean = () => true,
): (file: SourceFile) => readonly Import[] {
  const byTarget = new Map<SourceFile, Import[]>();
  for (const { imports } of files) {
    for (const edge of imports) if (edge.target && keep(edge)) getOrAdd(byTarget, edge.target, () => []).push(edge);
  }
  return (file) => byTarget.get(file) ?? NONE;
}
