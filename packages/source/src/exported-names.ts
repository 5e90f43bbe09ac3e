import { type Analysis, type DeclarationSort, once, type ParsedFile } from '@nx-strata/model';
import type { Node } from 'oxc-parser';
import { exportList, importsByLocal, importsOfFile } from './bindings';
import { declarationsIn, sortOf } from './declarations';
import { nameOf } from './nodes';

export type ExportedName =
  | { name: string; sort: DeclarationSort; local?: string; typeOnly?: true }
  /** Passed on from the import that starts at the offset `from`. */
  | { name: string; from: number; imported: string; typeOnly?: true };

/** What a file exports by name. It takes only the top level of the tree, since a barrel may be searched for one name. */
export const exportedNames: Analysis<ExportedName[]> = {
  name: 'exported-names',
  run: readExports,
  isOffset: () => true,
};

function readExports(file: ParsedFile): ExportedName[] {
  const { body } = file.program;
  const imported = once(() => importsByLocal(importsOfFile(file)));
  const sorts = new Map<string, DeclarationSort>();
  for (const statement of body) {
    // Where a value and a type share a name, the value decides whether an import stays.
    for (const [name, sort] of declarationsIn(statement))
      if ((sorts.get(name) ?? 'type') === 'type') sorts.set(name, sort);
  }
  const exportOf = (name: string, local: string, isType = false): ExportedName => {
    const source = sorts.has(local) && sorts.get(local) !== 'type' ? undefined : imported().get(local);
    const typeOnly = isType || source?.name.typeOnly ? { typeOnly: true as const } : {};
    if (source) return { name, from: source.start, imported: source.name.imported, ...typeOnly };
    return { name, sort: sorts.get(local) ?? 'variable', local, ...typeOnly };
  };
  const exports = new Map<string, ExportedName>();
  for (const statement of body) for (const entry of exportsOf(statement, exportOf)) exports.set(entry.name, entry);
  return [...exports.values()];
}

function exportsOf(
  node: Node,
  exportOf: (name: string, local: string, isType?: boolean) => ExportedName,
): ExportedName[] {
  if (node.type === 'ExportAllDeclaration' && node.exported) {
    const typeOnly = node.exportKind === 'type' || undefined;
    return [{ name: nameOf(node.exported)!, from: node.start, imported: '*', ...(typeOnly && { typeOnly }) }];
  }
  if (node.type === 'ExportDefaultDeclaration') {
    const { declaration } = node;
    const local = declaration.type === 'Identifier' ? declaration.name : declarationsIn(node)[0]?.[0];
    return [local ? exportOf('default', local) : { name: 'default', sort: sortOf(declaration) ?? 'variable' }];
  }
  if (node.type !== 'ExportNamedDeclaration') return [];
  if (node.declaration) return declarationsIn(node).map(([name]) => exportOf(name, name));
  return exportList(node).map(({ local, name, isType }) =>
    node.source
      ? { name, from: node.start, imported: local, ...(isType && { typeOnly: true }) }
      : exportOf(name, local, isType),
  );
}
