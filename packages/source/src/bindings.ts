import type { Analysis, ParsedFile } from '@nx-strata/model';
import type { Class, ExportNamedDeclaration, Node } from 'oxc-parser';
import { isComponentPath } from './components';
import { skipperFor } from './mentions';
import { metadataReferences, rootOfTypeName } from './metadata';
import { nameOf } from './nodes';
import { forEachReference, type ReferenceVisitor } from './references';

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

/** What a file imports by name, and what for. */
export interface Bindings {
  /** Each import or re-export statement that binds names, by its `Import.start`. */
  imports: { start: number; names: ImportedName[] }[];
  jsx?: true;
}

export const bindings: Analysis<Bindings> = { name: 'bindings', run: readBindings, isOffset: () => true };

function readBindings(file: ParsedFile): Bindings {
  const imports = importsOfFile(file);
  const locals = importsByLocal(imports);
  if (locals.size > 0) markUses(file, [...locals.keys()], (local) => locals.get(local)?.name);
  const jsx = /\.[jt]sx$/.test(file.path) && /<\/|\/>/.test(file.script);
  return jsx ? { imports, jsx } : { imports };
}

/** With `none` as the use of each name that the file's own code can refer to. */
export function importsOfFile({ program }: ParsedFile): Bindings['imports'] {
  const imports: Bindings['imports'] = [];
  program.body.forEach((statement) => {
    const names = importedNames(statement);
    if (names) imports.push({ start: statement.start, names });
  });
  return imports;
}

export function importsByLocal(imports: Bindings['imports']): Map<string, { start: number; name: ImportedName }> {
  const locals = new Map<string, { start: number; name: ImportedName }>();
  imports.forEach(({ start, names }) =>
    names.forEach((name) => name.use === 'none' && locals.set(name.local, { start, name })),
  );
  return locals;
}

function named(imported: string, local: string, use: ImportedName['use'], isType: boolean): ImportedName {
  return isType ? { imported, local, use, typeOnly: true } : { imported, local, use };
}

function importedNames(statement: Node): ImportedName[] | undefined {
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

export function exportList({
  specifiers,
  exportKind,
}: ExportNamedDeclaration): { local: string; name: string; isType: boolean }[] {
  return specifiers.map((item) => ({
    local: nameOf(item.local)!,
    name: nameOf(item.exported)!,
    isType: exportKind === 'type' || item.exportKind === 'type',
  }));
}

function markUses(file: ParsedFile, locals: string[], importOf: (local: string) => ImportedName | undefined): void {
  const mark = (local: string, use: ImportedName['use']): void => {
    const name = importOf(local);
    if (name && USES.indexOf(use) > USES.indexOf(name.use)) name.use = use;
  };
  const classes = new Set<Class>();
  // A name that is known to be a value needs no more looking at.
  const isOpen = (local: string): boolean => (importOf(local)?.use ?? 'value') !== 'value';
  const visit: ReferenceVisitor = ({ name }, use, ancestors) => {
    mark(name, use);
    const owner = use === 'type' && ancestors.findLast(isClass);
    if (owner) classes.add(owner);
  };
  forEachReference(file.program, { has: isOpen }, visit, skipperFor(file, locals, { areNames: true, matters: isOpen }));
  for (const node of classes) {
    for (const { name, nullable } of metadataReferences(node)) {
      mark(nameOf(rootOfTypeName(name)) ?? '', nullable ? 'nullable-metadata' : 'metadata');
    }
  }
  if (isComponentPath(file.path)) for (const word of markupWords(file)) mark(word, 'value');
}

function isClass(node: Node): node is Class {
  return node.type === 'ClassDeclaration' || node.type === 'ClassExpression';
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
