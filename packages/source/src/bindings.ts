import type { Analysis, DeclarationSort, ParsedFile } from '@nx-strata/model';
import type { ExportNamedDeclaration, Node } from 'oxc-parser';
import { isComponentPath } from './components';
import { metadataReferences, rootOfTypeName } from './metadata';
import { nameOf } from './nodes';
import { forEachReference } from './references';
import { declaredNames } from './scopes';

/**
 * The strongest use of an imported name, weakest first. `metadata` is an annotation that
 * `emitDecoratorMetadata` would emit, and `nullable-metadata` one that it emits only without `strictNullChecks`.
 */
export const USES = ['none', 'type', 'nullable-metadata', 'metadata', 'export', 'value'] as const;

export interface ImportedName {
  /** `default`, `*` for a namespace or `import = require`, or a name. */
  imported: string;
  /** For a re-export, the name that it is exported by. */
  local: string;
  use: (typeof USES)[number];
  /** It is marked `type`. */
  typeOnly?: true;
}

export type ExportedName =
  | { name: string; sort: DeclarationSort; local?: string; typeOnly?: true }
  /** Passed on from the import that starts at the offset `from`. */
  | { name: string; from: number; imported: string; typeOnly?: true };

/** What a file imports and exports, by name. */
export interface Bindings {
  /** Each import or re-export statement that binds names, by its `Import.start`. */
  imports: { start: number; names: ImportedName[] }[];
  exports: ExportedName[];
  jsx?: true;
}

export const bindings: Analysis<Bindings> = { name: 'bindings', run: readBindings };

function readBindings(file: ParsedFile): Bindings {
  const { body } = file.program;
  const imports = body.flatMap((statement) => {
    const names = importedNames(statement);
    return names ? [{ start: statement.start, names }] : [];
  });
  const locals = new Map<string, { start: number; name: ImportedName }>();
  for (const { start, names } of imports) {
    for (const name of names) if (name.use === 'none') locals.set(name.local, { start, name });
  }
  if (locals.size > 0) markUses(file, (local) => locals.get(local)?.name);

  const sorts = new Map<string, DeclarationSort>();
  for (const statement of body) {
    // Where a value and a type share a name, the value decides whether an import stays.
    for (const [name, sort] of declarationsIn(statement))
      if ((sorts.get(name) ?? 'type') === 'type') sorts.set(name, sort);
  }
  const exportOf = (name: string, local: string, isType = false): ExportedName => {
    const source = sorts.has(local) && sorts.get(local) !== 'type' ? undefined : locals.get(local);
    const typeOnly = isType || source?.name.typeOnly ? { typeOnly: true as const } : {};
    if (source) return { name, from: source.start, imported: source.name.imported, ...typeOnly };
    return { name, sort: sorts.get(local) ?? 'variable', local, ...typeOnly };
  };
  const exports = new Map<string, ExportedName>();
  for (const statement of body) for (const entry of exportsOf(statement, exportOf)) exports.set(entry.name, entry);
  const jsx = /\.[jt]sx$/.test(file.path) && /<\/|\/>/.test(file.script);
  return { imports, exports: [...exports.values()], ...(jsx && { jsx }) };
}

function importedNames(statement: Node): ImportedName[] | undefined {
  const named = (imported: string, local: string, use: ImportedName['use'], isType: boolean): ImportedName => ({
    imported,
    local,
    use,
    ...(isType && { typeOnly: true }),
  });
  const importsOf = (node: Node, use: ImportedName['use']): ImportedName[] | undefined =>
    node.type === 'TSImportEqualsDeclaration' && node.moduleReference.type === 'TSExternalModuleReference'
      ? [named('*', node.id.name, use, node.importKind === 'type')]
      : undefined;

  if (statement.type === 'ImportDeclaration') {
    return statement.specifiers.map((item) => {
      const isType = statement.importKind === 'type' || ('importKind' in item && item.importKind === 'type');
      const whole = item.type === 'ImportDefaultSpecifier' ? 'default' : '*';
      return named(item.type === 'ImportSpecifier' ? nameOf(item.imported)! : whole, item.local.name, 'none', isType);
    });
  }
  if (statement.type !== 'ExportNamedDeclaration') return importsOf(statement, 'none');
  if (!statement.source) return statement.declaration ? importsOf(statement.declaration, 'value') : undefined;
  return exportList(statement).map(({ local, name, isType }) => named(local, name, isType ? 'type' : 'export', isType));
}

function exportList({
  specifiers,
  exportKind,
}: ExportNamedDeclaration): { local: string; name: string; isType: boolean }[] {
  return specifiers.map((item) => ({
    local: nameOf(item.local)!,
    name: nameOf(item.exported)!,
    isType: exportKind === 'type' || item.exportKind === 'type',
  }));
}

function markUses(file: ParsedFile, importOf: (local: string) => ImportedName | undefined): void {
  const mark = (local: string, use: ImportedName['use']): void => {
    const name = importOf(local);
    if (name && USES.indexOf(use) > USES.indexOf(name.use)) name.use = use;
  };
  const classes = new Set<Node>();
  // A name that is known to be a value needs no more looking at.
  const open = { has: (local: string) => (importOf(local)?.use ?? 'value') !== 'value' };
  forEachReference(file.program, open, ({ name }, use, ancestors) => {
    mark(name, use);
    const owner = use === 'type' && ancestors.findLast((node) => node.type.startsWith('Class') && 'decorators' in node);
    if (owner) classes.add(owner);
  });
  for (const node of classes) {
    if (node.type !== 'ClassDeclaration' && node.type !== 'ClassExpression') continue;
    for (const { name, nullable } of metadataReferences(node)) {
      mark(nameOf(rootOfTypeName(name)) ?? '', nullable ? 'nullable-metadata' : 'metadata');
    }
  }
  if (isComponentPath(file.path)) for (const word of markupWords(file)) mark(word, 'value');
}

/** Every name that a component's markup might mean: `<user-card>` is UserCard, `v-focus` vFocus, `$count` count. */
function markupWords({ text, script }: ParsedFile): Set<string> {
  const words = new Set<string>();
  for (const { 0: word, index } of text.matchAll(/[\p{ID_Continue}$-]+/gu)) {
    if (script.startsWith(word, index)) continue;
    const camel = word.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
    const tag = text[index - 1] === '<' ? [camel.charAt(0).toUpperCase() + camel.slice(1)] : [];
    for (const form of [camel, ...tag, word.replace(/^\$/, ''), ...word.split('-')]) words.add(form);
  }
  return words;
}

/** The top-level names that a statement declares, types included. */
export function declarationsIn(statement: Node): [string, DeclarationSort][] {
  const exported = statement.type === 'ExportNamedDeclaration' || statement.type === 'ExportDefaultDeclaration';
  const node = exported ? statement.declaration : statement;
  const sort = node && sortOf(node);
  if (!node || !sort) return [];
  const isType = node.type === 'TSInterfaceDeclaration' || node.type === 'TSTypeAliasDeclaration';
  return (isType ? [node.id.name] : declaredNames(node)).map((name) => [name, sort]);
}

function sortOf(node: Node): DeclarationSort | undefined {
  switch (node.type) {
    case 'ClassDeclaration':
      return 'class';
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
      return 'function';
    case 'VariableDeclaration':
      return 'variable';
    case 'TSImportEqualsDeclaration':
      return node.moduleReference.type === 'TSExternalModuleReference' ? undefined : 'variable';
    case 'TSEnumDeclaration':
      return node.const ? 'const-enum' : 'enum';
    case 'TSModuleDeclaration':
      if (node.global) return undefined;
      return node.body?.body.every(declaresOnlyTypes) ? 'type' : 'namespace';
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      return 'type';
    default:
      return undefined;
  }
}

function declaresOnlyTypes(statement: Node): boolean {
  return declarationsIn(statement)[0]?.[1] === 'type';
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
