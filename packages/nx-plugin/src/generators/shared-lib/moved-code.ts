// Writes the moved code into the library.
import { isIn, type Part } from '@nx-strata/advice';
import { getOrAdd, type Import, type SourceFile } from '@nx-strata/model';
import type { Node, Span } from 'oxc-parser';
import type { CodeFile } from '../../edits/code-file';
import { bareImport, type Binding, rewriteNames, statementsFor } from '../../edits/statements';
import type { Move } from './move';

/** Comments that speak of the whole file. */
const PRAGMA =
  /@jsx|@ts-nocheck|@flow|^\s*eslint-disable(?!-)|^\/\s*<reference\s+(?:types|lib)|@license|SPDX-|copyright/i;

export function writeMovedCode(move: Move): void {
  const { selection, api } = move.plan;
  /** The private declarations that another file now needs. */
  const wanted = new Map<SourceFile, Set<string>>();
  const want = (file: SourceFile, name: string): void => void getOrAdd(wanted, file, () => new Set()).add(name);
  for (const { file, inner } of api.exported.values()) want(file, inner);
  for (const [edge, file] of selection.narrowed)
    for (const member of selection.symbols.membersOf(edge)!) want(file, member);

  const sourceOf = (edge: Import, imported: string): Pick<Binding, 'specifier' | 'imported'> => {
    const { from, target } = edge;
    const { end } = selection.symbols.follow(edge, imported, selection.scope);
    if (!end || selection.narrowed.has(edge) || (target && selection.whole.has(target)))
      return { specifier: move.specifierOf(from, edge), imported };
    if (end.at === 'outside') return { specifier: move.specifierOf(from, end.edge), imported: end.name };
    const inner = end.at === 'module' ? '*' : selection.whole.has(end.file) ? end.name : end.local;
    want(end.file, inner);
    return { specifier: move.between(from, end.file), imported: inner };
  };

  const headers = new Map<SourceFile, string[]>();
  for (const [file, parts] of selection.parts) {
    const code = move.moving(file);
    move.updateReferrals(file.path, code.edits);
    const isWhole = selection.whole.has(file);
    for (const edge of file.imports) {
      const isReplaced = (other: Import): boolean =>
        other !== edge &&
        other.form === 'loader' &&
        isIn(edge, other) &&
        !!other.target &&
        selection.scope(other.target);
      if (edge.form === 'type-query' && file.imports.some(isReplaced)) continue;
      const isNamed = (edge.form === 'import' || edge.form === 'export') && selection.symbols.namesOf(edge).length > 0;
      if (isWhole && isNamed) rewriteNames(code, edge, ({ imported }) => sourceOf(edge, imported));
      else if (isWhole || [...parts].some((part) => isIn(edge, part))) repoint(move, code, edge);
    }
    if (!isWhole) headers.set(file, importsFor(move, file, sourceOf));
  }
  for (const file of selection.parts.keys()) {
    const [code, header] = [move.moving(file), headers.get(file)];
    code.save(move.placeOf(file.path), header && splitOff(move, file, header, wanted.get(file) ?? new Set()));
  }
}

function repoint(move: Move, code: CodeFile, edge: Import): void {
  const specifier = move.specifierOf(edge.from, edge);
  if (specifier === edge.specifier) return;
  const { quote } = code.style;
  if (edge.form === 'loader') code.edits.update(edge.start, edge.end, `import(${quote}${specifier}${quote})`);
  else code.setSpecifier(edge, specifier);
}

/** The imports of the file that is split off, in their old order. */
function importsFor(
  move: Move,
  file: SourceFile,
  sourceOf: (edge: Import, name: string) => Pick<Binding, 'specifier' | 'imported'>,
): string[] {
  const { selection } = move.plan;
  const parts = [...selection.parts.get(file)!];
  const code = move.moving(file);
  const uses = new Set(parts.flatMap((part) => selection.usesOf(file, part)));
  return file.imports.flatMap((edge) => {
    if (edge.form === 'side-effect')
      return parts.every(({ type }) => type) ? [] : bareImport(move.specifierOf(file, edge), code.style);
    const names = edge.form === 'export' ? [] : selection.symbols.namesOf(edge).filter(({ local }) => uses.has(local));
    if (names.length === 0) return [];
    const written = code.text.slice(edge.start, edge.end);
    // `import x = require()` and import attributes have no other spelling.
    if (edge.form === 'import-equals' || (!edge.target && /['"]\s*(?:with|assert)\s*\{/.test(written))) {
      return written.replace(edge.specifier, () => move.specifierOf(file, edge));
    }
    const bindings = names.map(({ local, imported, typeOnly }) => ({
      ...sourceOf(edge, imported),
      local,
      type: typeOnly === true,
    }));
    return statementsFor('import', bindings, code.style);
  });
}

export function statementAt({ parsed }: CodeFile, { end }: Part): Node {
  return parsed.program.body.find((node) => node.end === end)!;
}

/** A part with the comments directly above it and the one after it on its line. */
export function withComments(code: CodeFile, part: Part): Span {
  const { text, parsed } = code;
  let { start } = part;
  for (const comment of parsed.comments.filter(({ end }) => end <= part.start).reverse()) {
    const gap = text.slice(comment.end, start);
    const startsLine = !text.slice(code.lineStart(comment.start), comment.start).trim();
    if (!/^[ \t]*(?:\r?\n)?[ \t]*$/.test(gap) || !startsLine || text.startsWith('#!', comment.start)) break;
    if (comment.start < parsed.program.body[0]!.start && PRAGMA.test(comment.value)) break;
    start = comment.start;
  }
  return { start, end: code.endWithComment(part) };
}

function splitOff(move: Move, file: SourceFile, imports: string[], wanted: ReadonlySet<string>): string {
  const code = move.moving(file);
  const { edits, text, parsed, style } = code;
  const { body } = parsed.program;
  const parts = [...move.plan.selection.parts.get(file)!].sort((a, b) => a.start - b.start);
  const listed: string[] = [];
  let moved = '';
  let previous: number | undefined;
  for (const part of parts) {
    const statement = statementAt(code, part);
    const { start, end } = withComments(code, part);
    const names = part.names.filter((name) => wanted.has(name));
    if (statement.type === 'ExportDefaultDeclaration') {
      const keywords = /export\s+default/.exec(text.slice(statement.start, part.end))!;
      const at = statement.start + keywords.index;
      if (part.names[0] !== 'default') edits.update(at, at + keywords[0].length, 'export');
    } else if (statement.type !== 'ExportNamedDeclaration' && names.length > 0) {
      // Compilers disagree on whether `export` may stand before a decorator.
      if (text[part.start] === '@') listed.push(...names);
      else edits.update(part.start, part.start + 1, `export ${text[part.start]}`);
    }
    const gap = previous === undefined ? '' : text.slice(previous, start);
    moved += (gap.trim() ? style.eol.repeat(2) : gap) + edits.slice(start, end);
    previous = end;
  }
  const pragmas = parsed.comments.filter(({ start, value }) => start < body[0]!.start && PRAGMA.test(value));
  const directives = body.filter((node) => node.type === 'ExpressionStatement' && typeof node.directive === 'string');
  const opening = [...pragmas, ...directives].map(({ start, end }) => text.slice(start, end));
  const isModule = imports.length > 0 || /^export\b/m.test(moved) || listed.length > 0;
  const closing =
    listed.length > 0 || !isModule
      ? `export {${listed.length > 0 ? style.pad + listed.join(', ') + style.pad : ''}}${style.semi}`
      : '';
  return (
    [opening.join(style.eol), imports.join(style.eol), moved, closing].filter(Boolean).join(style.eol.repeat(2)) +
    style.eol
  );
}
