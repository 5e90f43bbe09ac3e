import { memoizeWeakly } from './collections';
import type { Import, SourceFile } from './graph';

const NONE: readonly Import[] = [];

/** By index, because it runs once over every import, and an iterator would cost more than the visit. */
export function forEachImport(files: readonly SourceFile[], visit: (edge: Import) => void): void {
  for (let index = 0; index < files.length; index++) {
    const { imports } = files[index]!;
    for (let at = 0; at < imports.length; at++) visit(imports[at]!);
  }
}

export function importsWhere(files: readonly SourceFile[], keep: (edge: Import) => unknown): Import[] {
  const kept: Import[] = [];
  forEachImport(files, (edge) => keep(edge) && kept.push(edge));
  return kept;
}

/** Turns the imports of `files` around: for a file, those that lead to it and pass `keep`, in the order of `files`. */
export function importersAmong(
  files: readonly SourceFile[],
  keep?: (edge: Import) => boolean,
): (file: SourceFile) => readonly Import[] {
  const byTarget = new Array<Import[] | undefined>(files.length);
  forEachImport(
    files,
    (edge) => edge.target && (!keep || keep(edge)) && (byTarget[edge.target.index] ??= []).push(edge),
  );
  return (file) => byTarget[file.index] ?? NONE;
}

/** The same for all the imports of a finished graph, which the rules and the advice share. */
export const allImporters = memoizeWeakly((files: readonly SourceFile[]) => importersAmong(files));
