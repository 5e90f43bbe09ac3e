import type { MovedName } from '@nx-strata/advice';
import { groupBy, type SourceFile } from '@nx-strata/model';
import { specifierFor } from '../../edits/specifiers';
import { bareImport, statementsFor } from '../../edits/statements';
import type { Move } from './move';

/** Writes the library's public index. It loads the moved files in the order that they loaded in before. */
export function writeIndex(move: Move, path: string): void {
  const { selection, api, redirects, order } = move.plan;
  const byFile = groupBy(api.exported.values(), ({ file }) => file);
  const imported = new Set([...selection.links].flatMap(([from, targets]) => (from.test ? [] : [...targets])));
  const loadedBare = new Set([...redirects.keys()].map(({ target }) => target));
  const files = order.files.filter((file) => !file.test || byFile.has(file));
  const { style } = move.moving(files[0] ?? [...selection.parts.keys()][0]!);
  const lines = files.flatMap((file) => {
    const specifier = specifierFor(path, move.placeOf(file.path)!, move.ending);
    const names = byFile.get(file) ?? [];
    if (isAllOf(move, file, names)) return `export * from ${style.quote}${specifier}${style.quote}${style.semi}`;
    const bindings = names.map(({ inner, name, type }) => ({ specifier, imported: inner, local: name, type }));
    const acts =
      [...selection.parts.get(file)!].some(({ runs }) => runs) ||
      file.imports.some(({ form }) => form === 'side-effect');
    const needsLoading =
      names.every(({ type }) => type) &&
      (order.doors.has(file) || (acts && (loadedBare.has(file) || !imported.has(file))));
    return [...(needsLoading ? [bareImport(specifier, style)] : []), ...statementsFor('export', bindings, style)];
  });
  move.tree.write(path, (lines.length > 0 ? lines : [`export {}${style.semi}`]).join(style.eol) + style.eol);
}

function isAllOf({ plan }: Move, file: SourceFile, exported: MovedName[]): boolean {
  const { symbols, whole } = plan.selection;
  if (!whole.has(file) || exported.length === 0 || exported.some(({ inner, name }) => inner !== name)) return false;
  const { names, open } = symbols.allExports(file);
  return !open && names.length === exported.length;
}
