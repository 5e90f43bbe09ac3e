// Writing and rewriting `import` and `export … from` statements.
import { groupBy, type Import } from '@nx-strata/model';
import { nameOf } from '@nx-strata/source';
import type { ExportNamedDeclaration, ImportDeclaration, Node } from 'oxc-parser';
import type { CodeFile, Style } from './code-file';

/** One name that a statement takes from a module. */
export interface Binding {
  specifier: string;
  /** `default`, `*` or a name. */
  imported: string;
  /** What it is called here, or exported as. */
  local: string;
  type: boolean;
}

const MAX_LINE = 100;

/** The statements for some bindings, one for each module's values and one for its types. */
export function statementsFor(
  keyword: 'import' | 'export',
  bindings: readonly Binding[],
  style: Style,
  indent = '  ',
): string[] {
  const { quote, semi, pad, eol } = style;
  const spelt = (name: string): string => (/^[\p{ID_Continue}$]+$/u.test(name) ? name : quote + name + quote);
  const isAlone = (name: string): boolean => name === '*' || (name === 'default' && keyword === 'import');
  const keyOf = ({ specifier, type, imported, local }: Binding): string =>
    [specifier, type, isAlone(imported) && local].join('\0');
  return [...groupBy(bindings, keyOf).values()].map((group) => {
    const [{ specifier, type, imported, local }] = group as [Binding];
    const [head, tail] = [`${keyword} ${type ? 'type ' : ''}`, ` from ${quote}${specifier}${quote}${semi}`];
    if (imported === '*') return `${head}* as ${spelt(local)}${tail}`;
    if (isAlone(imported)) return head + local + tail;
    const names = group.map((one) =>
      one.imported === one.local ? spelt(one.local) : `${spelt(one.imported)} as ${spelt(one.local)}`,
    );
    const line = `${head}{${pad}${names.join(', ')}${pad}}${tail}`;
    if (line.length <= MAX_LINE || names.length === 1) return line;
    return `${head}{${eol}${names.map((name) => `${indent}${name},${eol}`).join('')}}${tail}`;
  });
}

export function bareImport(specifier: string, { quote, semi }: Style): string {
  return `import ${quote}${specifier}${quote}${semi}`;
}

type Statement = ImportDeclaration | ExportNamedDeclaration;
type Item = Statement['specifiers'][number];

function bindingOf(statement: Statement, item: Item): Binding {
  const kinds = [statement, item].map((node) =>
    'importKind' in node ? node.importKind : 'exportKind' in node && node.exportKind,
  );
  const shared = { specifier: statement.source!.value, type: kinds.includes('type') };
  if (item.type === 'ExportSpecifier')
    return { ...shared, imported: nameOf(item.local)!, local: nameOf(item.exported)! };
  const whole = item.type === 'ImportDefaultSpecifier' ? 'default' : '*';
  return {
    ...shared,
    imported: item.type === 'ImportSpecifier' ? nameOf(item.imported)! : whole,
    local: item.local.name,
  };
}

/**
 * Sends each name of an import or a re-export where `change` says: to another module, nowhere
 * (`drop`), or on as it is (undefined). As much as can be of the statement is kept.
 */
export function rewriteNames(
  code: CodeFile,
  edge: Import,
  change: (binding: Binding) => Partial<Binding> | 'drop' | undefined,
): void {
  const statement = code.nodeOf(edge) as Statement;
  const items = (statement.specifiers as Item[]).map((item) => {
    const before = bindingOf(statement, item);
    const changed = change(before);
    return {
      item,
      before,
      stays: !changed,
      after: changed && changed !== 'drop' ? { ...before, ...changed } : undefined,
    };
  });
  if (items.every(({ stays }) => stays)) return;
  const moved = items.flatMap(({ after }) => after ?? []);
  const isSwap = items.every(
    ({ before, after }) =>
      after &&
      after.specifier === moved[0]!.specifier &&
      after.imported === before.imported &&
      after.type === before.type,
  );
  if (isSwap) return code.setSpecifier(edge, moved[0]!.specifier);

  const keyword = statement.type === 'ImportDeclaration' ? 'import' : 'export';
  const indent =
    /\n([ \t]+)/.exec(code.text.slice(statement.start, statement.end))?.[1] ?? /^(\t| +)[^\s*]/m.exec(code.text)?.[1];
  const newLine = code.style.eol + code.indentAt(statement.start);
  const added = statementsFor(keyword, moved, code.style, indent).join(newLine);
  const kept = items.filter(({ stays }) => stays);
  if (kept.length === 0) {
    if (added) code.edits.update(statement.start, statement.end, added);
    else code.removeLines(statement);
    return;
  }
  const isBraced = ({ type }: Node): boolean => type === 'ImportSpecifier' || type === 'ExportSpecifier';
  const braced = items.filter(({ item }) => isBraced(item));
  if (braced.some(({ stays }) => stays) && items.every(({ item, stays }) => stays || isBraced(item))) {
    removeFromList(
      code,
      braced.map(({ item }) => item),
      new Set(kept.map(({ item }) => item)),
    );
  } else {
    const rest = statementsFor(
      keyword,
      kept.map(({ before }) => before),
      code.style,
      indent,
    );
    code.edits.update(statement.start, statement.end, rest.join(newLine));
  }
  if (added) code.edits.appendLeft(code.endWithComment(statement), newLine + added);
}

/** Removes the items of a comma-separated list that are not `kept`. At least one must be. */
export function removeFromList(code: CodeFile, items: readonly Node[], kept: ReadonlySet<Node>): void {
  const lastKept = items.findLastIndex((item) => kept.has(item));
  for (const [at, item] of items.entries()) {
    if (kept.has(item)) continue;
    const comma = /^[ \t]*,/.exec(code.text.slice(item.end, item.end + 20))?.[0];
    const end = code.endWithComment({ start: item.start, end: item.end + (comma?.length ?? 0) });
    const hasOwnLine =
      !code.text.slice(code.lineStart(item.start), item.start).trim() && /[\r\n]/.test(code.text[end] ?? '');
    if (hasOwnLine && comma) code.removeLines({ start: item.start, end });
    else if (at < lastKept) code.edits.remove(item.start, items[at + 1]!.start);
    else code.edits.remove(items[at - 1]!.end, item.end);
  }
}

/** Turns an import into `import type`. */
export function markAsType(code: CodeFile, edge: Import): void {
  const statement = code.nodeOf(edge) as ImportDeclaration;
  const { specifiers } = statement;
  // `import type A, { B }` is not allowed.
  if (specifiers.length > 1 && specifiers[0]!.type === 'ImportDefaultSpecifier')
    return rewriteNames(code, edge, () => ({ type: true }));
  const after = statement.start + 'import'.length;
  code.edits.appendLeft(after, /\s/.test(code.text[after]!) ? ' type' : ' type ');
  for (const item of specifiers) {
    if (item.type === 'ImportSpecifier' && item.importKind === 'type')
      code.edits.remove(item.start, item.imported.start);
  }
}
