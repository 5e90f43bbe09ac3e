// Rewrites the code that stays.
import { keptNames, type MovedName, type Redirect } from '@nx-strata/advice';
import { getOrAdd, type Import, type SourceFile } from '@nx-strata/model';
import { dottedName, forEachReference } from '@nx-strata/source';
import type { CodeFile } from '../../edits/code-file';
import { borrowedSpecifier } from '../../edits/specifiers';
import { bareImport, type Binding, rewriteNames, statementsFor } from '../../edits/statements';
import type { Move } from './move';
import { statementAt, withComments } from './moved-code';

export function rewriteStayingCode(move: Move): void {
  const { plan, library, tree } = move;
  const { selection, redirects, remainders, stubs } = plan;
  const starred = new Map<SourceFile, Set<string>>();
  for (const file of new Set([...[...redirects.keys()].map(({ from }) => from), ...remainders.keys()])) {
    const code = move.edit(file);
    const idle = idleLoaders(move, code, file);
    for (const edge of file.imports) {
      const redirect = redirects.get(edge);
      const kept = new Set(
        keptNames(plan, edge)
          .map(({ local }) => local)
          .filter((local) => !idle.has(local)),
      );
      const isNamed = edge.form === 'import' || edge.form === 'export';
      if (edge.form === 'import-equals' && kept.size === 0) code.removeLines(edge);
      else if (redirect && redirect.how !== 'names')
        redirectModule(
          move,
          code,
          edge,
          redirect,
          getOrAdd(starred, file, () => new Set()),
        );
      else if (isNamed && selection.symbols.namesOf(edge).length > 0) {
        rewriteNames(code, edge, ({ local }) => {
          const [moved, passed] = [redirect?.moved.get(local), redirect?.passed.get(local)];
          if (passed)
            return {
              specifier: borrowedSpecifier(move.graph, passed.edge, file.path, move.ending),
              imported: passed.name,
            };
          return kept.has(local) ? moved && { specifier: library.importPath, imported: moved.name } : 'drop';
        });
      }
    }
    for (const edge of file.imports.filter((one) => plan.stillLoaded.has(one))) {
      code.edits.prependRight(
        edge.start,
        bareImport(edge.specifier, code.style) + code.style.eol + code.indentAt(edge.start),
      );
    }
    if (remainders.has(file)) cutOut(move, file);
  }
  for (const file of selection.whole) {
    const [code, exports] = [move.moving(file), stubs.get(file)];
    if (!exports) tree.delete(file.path);
    else code.save(file.path, passOn(move, code, exports, true).join(code.style.eol) + code.style.eol);
  }
}

/** Re-exports from the library. With `mustLoad`, they load it even if all the names are types. */
function passOn(
  { library }: Move,
  { style }: CodeFile,
  names: Iterable<[string, MovedName]>,
  mustLoad = false,
): string[] {
  const bindings = [...names].map(([local, { name, type }]) => ({
    specifier: library.importPath,
    imported: name,
    local,
    type,
  }));
  return bindings.length === 0 && mustLoad
    ? [bareImport(library.importPath, style)]
    : statementsFor('export', bindings, style);
}

function redirectModule(
  move: Move,
  code: CodeFile,
  edge: Import,
  redirect: Exclude<Redirect, { how: 'names' }>,
  starred: Set<string>,
): void {
  const { importPath } = move.library;
  const { quote, eol } = code.style;
  const lazily = `import(${quote}${importPath}${quote})`;
  if (redirect.how === 'star') {
    // Two `export *` may give the same name, and two lists may not.
    const members = [...redirect.members].filter(([name]) => !starred.has(name) && starred.add(name));
    const isType = edge.written === 'type';
    const lines = passOn(
      move,
      code,
      members.map(([name, moved]) => [name, { ...moved, type: moved.type || isType }]),
      !isType,
    );
    if (lines.length > 0) code.edits.update(edge.start, edge.end, lines.join(eol));
    else code.removeLines(edge);
  } else if (redirect.how === 'rebuild') {
    const values = [...redirect.members].filter(([, { type }]) => !type).sort(([a], [b]) => (a < b ? -1 : 1));
    const { symbols } = move.plan.selection;
    const fields = values.map(([member, { name, file, inner }]) => {
      const isAssigned = symbols.outline(file).parts.some(({ assigns }) => assigns?.includes(inner));
      return isAssigned ? `get ${member}() { return m.${name}; }` : `${member}: m.${name}`;
    });
    code.edits.update(edge.start, edge.end, `${lazily}.then((m) => ({ ${fields.join(', ')} }))`);
  } else if (redirect.how === 'specifier') {
    if (edge.form === 'loader') code.edits.update(edge.start, edge.end, lazily);
    else code.setSpecifier(edge, importPath);
  } else if (edge.form === 'import') {
    rewriteNames(code, edge, () => ({ specifier: importPath, imported: redirect.module.name }));
  } else if (edge.form === 'export-all') {
    const local = move.plan.selection.symbols.namespaceOf(edge)!;
    code.edits.update(
      edge.start,
      edge.end,
      passOn(move, code, [[local, { ...redirect.module, type: edge.written === 'type' }]])[0]!,
    );
  } else {
    code.setSpecifier(edge, importPath);
    code.edits.appendLeft(code.nodeOf(edge)?.end ?? edge.end, `.${redirect.module.name}`);
  }
}

/** The imported loaders whose every call is being replaced by `import()`. */
function idleLoaders({ plan }: Move, code: CodeFile, file: SourceFile): Set<string> {
  const calls = file.imports.filter((edge) => edge.form === 'loader' && plan.redirects.has(edge));
  const idle = new Set(
    calls
      .map((edge) => code.nodeOf(edge))
      .flatMap((node) => (node?.type === 'CallExpression' ? (dottedName(node.callee) ?? []) : [])),
  );
  if (idle.size === 0) return idle;
  forEachReference(code.parsed.program, new Set(idle), ({ name, start }) => {
    if (!calls.some((edge) => edge.start === start)) idle.delete(name);
  });
  return idle;
}

/** Takes the moved declarations out of a file, which then imports those that it uses and still exports what it did. */
function cutOut(move: Move, file: SourceFile): void {
  const { selection, remainders } = move.plan;
  const { uses, moved } = remainders.get(file)!;
  const code = move.edit(file);
  const { eol } = code.style;
  const parts = [...selection.parts.get(file)!].sort((a, b) => a.start - b.start);
  const passed = new Map<string, MovedName>();
  for (const part of parts) {
    const { type } = statementAt(code, part);
    for (const name of type.startsWith('Export') ? part.names : [])
      passed.set(type === 'ExportDefaultDeclaration' ? 'default' : name, moved.get(name)!);
  }
  // `export { name }` and `export default name` stay, and need the name to be there.
  const listed = [...selection.symbols.ownExports(file).values()].flatMap((entry) =>
    'local' in entry && !passed.has(entry.name) ? entry.local : [],
  );
  const imported = [...moved]
    .filter(([local]) => uses.has(local) || listed.includes(local))
    .map(([local, { name, type }]): Binding => ({ specifier: move.library.importPath, imported: name, local, type }));
  const isLoaded = [...imported, ...passed.values()].some(({ type }) => !type);
  const imports = statementsFor('import', imported, code.style);
  if (!isLoaded && parts.some(({ runs }) => runs)) imports.push(bareImport(move.library.importPath, code.style));

  // The first part gives its place to the re-exports. The imports follow those at the top, or else go before all else.
  const first = withComments(code, parts[0]!);
  const { body } = code.parsed.program;
  const opening = body.findIndex(
    (node) => node.type !== 'ImportDeclaration' && !('directive' in node && node.directive),
  );
  const [above, next] = [body[opening - 1], selection.symbols.outline(file).parts[0]!];
  const lines = passOn(move, code, passed);
  const lineEnd = above && code.endWithComment(above);
  for (const part of parts) {
    if (part === parts[0] && lines.length > 0) code.edits.update(first.start, first.end, lines.join(eol));
    else code.removeLines(withComments(code, part));
  }
  if (imports.length === 0) return;
  // Last, since a removal takes with it whatever was inserted at its edge.
  const endsLine = lineEnd !== undefined && /[\r\n]/.test(code.text[lineEnd] ?? '');
  if (endsLine) code.edits.prependRight(code.text.indexOf('\n', lineEnd) + 1, imports.join(eol) + eol);
  else code.edits.prependRight(withComments(code, next).start, imports.join(eol) + eol + eol);
}
