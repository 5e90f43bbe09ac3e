import type { EdgeKind, ImportForm, ParsedFile } from '@nx-strata/model';
import type { CallExpression, Node, Span } from 'oxc-parser';
import type { FileSelection, FoundImport } from './import-fact';
import { skipperFor } from './mentions';
import { dottedName, isFunction, propertyOf, stringOf, unwrap } from './nodes';
import { isSideEffectImport } from './record-imports';
import { isShadowed } from './scopes';
import { walk } from './walk';
import { workerSpecifier } from './workers';

/** Every import in a file, from its syntax tree. */
export function importsInTree(file: ParsedFile): FoundImport[] {
  const found = importsInComments(file);
  const skips = skipperFor(file, ['import', 'export', 'quire', 'module', 'orker', 'orklet']);
  walk(file.program, (node, ancestors) => {
    if (skips(node)) return false;
    const add = (
      specifier: string | undefined,
      form: ImportForm,
      kind: EdgeKind,
      { start, end }: Span = node,
    ): void => {
      if (specifier !== undefined) found.push({ specifier, form, kind, start, end });
    };
    const staticKind = (keyword: string | undefined): EdgeKind =>
      keyword === 'type' || ancestors.some((outer) => outer.type === 'TSModuleBlock') ? 'type' : 'runtime';

    switch (node.type) {
      case 'ImportDeclaration': {
        const form = isSideEffectImport(file.script, node.start) ? 'side-effect' : 'import';
        return add(node.source.value, form, staticKind(node.importKind));
      }
      case 'ExportNamedDeclaration':
        return add(node.source?.value, 'export', staticKind(node.exportKind));
      case 'ExportAllDeclaration':
        return add(node.source.value, 'export-all', staticKind(node.exportKind));
      case 'TSImportEqualsDeclaration': {
        if (node.moduleReference.type !== 'TSExternalModuleReference') return;
        const statement = ancestors.at(-1)?.type === 'ExportNamedDeclaration' ? ancestors.at(-1) : node;
        return add(node.moduleReference.expression.value, 'import-equals', staticKind(node.importKind), statement);
      }
      case 'TSModuleDeclaration': {
        // In a module this adds to another module's types. In a script it declares a new one.
        const augments = node.body && file.program.sourceType === 'module' && stringOf(node.id);
        return augments && !augments.includes('*')
          ? add(augments, 'type-query', 'type', { start: node.start, end: node.id.end })
          : undefined;
      }
      case 'TSImportType':
        return add(stringOf(node.source), 'type-query', 'type');
      case 'ImportExpression':
        return add(stringOf(node.source), 'dynamic', 'lazy');
      case 'NewExpression':
        return add(workerSpecifier(node, ancestors), 'worker', 'worker');
      case 'CallExpression': {
        const callee = dottedName(node.callee) ?? '';
        if (callee === 'require' && isRealRequire(ancestors)) {
          return add(stringOf(node.arguments[0]), 'require', runsAtLoad(ancestors) ? 'runtime' : 'lazy');
        }
        const glob = globImport(callee, node);
        if (glob) found.push({ ...glob, form: 'glob', start: node.start, end: node.end });
        return add(workerSpecifier(node, ancestors), 'worker', 'worker');
      }
    }
  });
  return found.sort((a, b) => a.start - b.start);
}

/** A local `require` is somebody's own function, unless `createRequire` made it. */
function isRealRequire(ancestors: readonly Node[]): boolean {
  const declarations = ancestors
    .flatMap((scope): Node[] => (scope.type === 'Program' || scope.type === 'BlockStatement' ? scope.body : []))
    .flatMap((statement): Node[] => (statement.type === 'VariableDeclaration' ? statement.declarations : [statement]));
  const own = declarations.findLast((node) => 'id' in node && node.id && dottedName(node.id as Node) === 'require');
  if (own?.type === 'VariableDeclarator' && own.init?.type === 'CallExpression') {
    return /createRequire$/.test(dottedName(own.init.callee) ?? '');
  }
  const isDefined = own?.type === 'FunctionDeclaration' || (own?.type === 'VariableDeclarator' && own.init !== null);
  return !isDefined && !isShadowed('require', ancestors);
}

/** Whether code runs as its file loads: in no function, or only in ones that are called on the spot. */
function runsAtLoad(ancestors: readonly Node[]): boolean {
  return ancestors.every((node, at) => {
    if (node.type === 'PropertyDefinition') return node.static || ancestors[at + 1]?.type === 'Decorator';
    if (!isFunction(node)) return true;
    const [parent, outer] = [ancestors[at - 1], ancestors[at - 2]];
    const borrowed = parent?.type === 'MemberExpression' && /^(?:call|apply)$/.test(dottedName(parent.property) ?? '');
    const [call, callee] = borrowed ? [outer, parent] : [parent, node];
    return call?.type === 'CallExpression' && call.callee === callee;
  });
}

function globImport(
  callee: string,
  call: CallExpression,
): Pick<FoundImport, 'specifier' | 'kind' | 'selection'> | undefined {
  const [first, second, third, fourth] = call.arguments.map(unwrap);
  const isTrue = (node: Node | undefined): boolean => node?.type === 'Literal' && node.value === true;
  if (/^import\.meta\.glob(?:Eager)?$/.test(callee)) {
    const globs = (first?.type === 'ArrayExpression' ? first.elements : [first]).flatMap(
      (item) => stringOf(item) ?? [],
    );
    // With `?raw` or `?url` the files are taken as data.
    const query = stringOf(propertyOf(second, 'query') ?? propertyOf(second, 'as')) ?? '';
    if (globs.length === 0 || /\b(?:raw|url)\b/.test(query)) return undefined;
    const eager = callee.endsWith('Eager') || isTrue(propertyOf(second, 'eager'));
    const kind = query.includes('worker') ? 'worker' : eager ? 'runtime' : 'lazy';
    return { specifier: globs.join(', '), kind, selection: { globs, base: stringOf(propertyOf(second, 'base')) } };
  }
  const folder = callee === 'require.context' ? stringOf(first) : undefined;
  if (folder === undefined || (third && !('regex' in third))) return undefined;
  const selection: FileSelection = { folder, deep: !second || isTrue(second) };
  if (third && 'regex' in third) selection.regex = [third.regex.pattern, third.regex.flags];
  return { specifier: folder, kind: (stringOf(fourth) ?? 'sync') === 'sync' ? 'runtime' : 'lazy', selection };
}

/** Triple-slash references, and the types that JavaScript imports through JSDoc. */
function importsInComments(file: ParsedFile): FoundImport[] {
  const { script, typescript } = file;
  const found: FoundImport[] = [];
  for (const { type, value, start, end } of !typescript || script.includes('<reference') ? file.comments : []) {
    const path = type === 'Line' && /^\/\s*<reference\s+path\s*=\s*['"]([^'"]+)/.exec(value)?.[1];
    if (path)
      found.push({
        specifier: path.startsWith('.') ? path : `./${path}`,
        form: 'type-query',
        kind: 'type',
        start,
        end,
      });
    if (typescript || type !== 'Block' || !value.startsWith('*')) continue;
    for (const tag of value.matchAll(/@(?:import\s[^@'"]*from\s*['"][^'"]+['"]|(?!example)\w+\s*\{[^@]*\})/g)) {
      for (const { 0: text, 1: specifier, index } of tag[0].matchAll(
        /(?:import\(|^@import[^'"]*)\s*['"]([^'"]+)['"]/g,
      )) {
        const from = start + 2 + tag.index + index;
        found.push({ specifier: specifier!, form: 'type-query', kind: 'type', start: from, end: from + text.length });
      }
    }
  }
  return found;
}
