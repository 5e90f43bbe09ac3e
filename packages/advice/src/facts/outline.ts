import { type Analysis, isRelative, type ParsedFile } from '@nx-strata/model';
import { declarationsIn, dottedName, forEachReference, isFunction, nameOf, stringOf, walk } from '@nx-strata/source';
import type { Node } from 'oxc-parser';
import { acts, atLoad, isBare, isWiring } from './at-load';
import { loadsModule, membersOfVariable, membersRead } from './members';
import { changeBy, holdingOf } from './state';

/** A top-level statement other than an import or a list of exports: the least that can move. */
export interface Part {
  start: number;
  end: number;
  /** What it declares. A default export with no name declares `default`. */
  names: string[];
  /** The top-level names that it refers to, imported ones included, and those that it assigns. */
  uses: string[];
  assigns?: string[];
  /** It compiles to nothing. */
  type?: true;
  /** `bare` declares nothing, `acts` declares with a side effect, and `prints` only writes to the console. */
  runs?: 'bare' | 'acts' | 'prints';
  /** `state` changes while the program runs. An `object` might. */
  holds?: 'state' | 'object';
  jsx?: true;
}

/** A path in a string that is no import. The offsets leave out the quotes. */
export interface FileReference {
  specifier: string;
  start: number;
  end: number;
}

/** A file as the things that can move out of it. */
export interface Outline {
  parts: Part[];
  /** By `Import.start`: the members that are read from a whole module. Null when there is no telling. */
  members: Record<number, string[] | null>;
  /** Templates, styles and `new URL(…, import.meta.url)`. */
  references: FileReference[];
  /** The imported names that are used as values only inside async functions. */
  awaitable: string[];
  commonjs?: true;
}

export const outline: Analysis<Outline> = { name: 'advice-outline', run: readOutline };

function readOutline(file: ParsedFile): Outline {
  const { program, script } = file;
  const found: Outline = { parts: [], members: {}, references: [], awaitable: [] };
  const imported = new Set<string>();
  for (const node of program.body) {
    const locals = node.type === 'ImportDeclaration' ? node.specifiers.map(({ local }) => local) : [];
    let namespace = node.type === 'ImportDeclaration' && node.specifiers.find(isNamespace)?.local;
    if (node.type === 'TSImportEqualsDeclaration' && isWiring(node)) locals.push((namespace = node.id));
    for (const { name } of locals) imported.add(name);
    if (namespace) found.members[node.start] = membersOfVariable(namespace, program) ?? null;
  }
  const statements = program.body.filter((node) => !isWiring(node));
  const known = new Set([...imported, ...statements.flatMap(declarationsIn).map(([name]) => name)]);
  const [changed, awaited, urgent] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const statement of statements) {
    const [uses, assigns] = [new Set<string>(), new Set<string>()];
    forEachReference(statement, known, (reference, use, ancestors) => {
      const { name } = reference;
      uses.add(name);
      if (use === 'type') return;
      const change = changeBy(reference, ancestors);
      // At the top level, as in `Button.displayName = …`, a change only finishes the value.
      if (change && ancestors.some(isFunction)) changed.add(name);
      if (change === 'assigns') assigns.add(name);
      if (imported.has(name)) (ancestors.findLast(isFunction)?.async ? awaited : urgent).add(name);
    });
    const part = partOf(statement, file);
    found.parts.push({ ...part, uses: [...uses], ...(assigns.size > 0 && { assigns: [...assigns] }) });
  }
  for (const part of found.parts) if (part.names.some((name) => changed.has(name))) part.holds = 'state';
  found.awaitable = [...awaited].filter((name) => !urgent.has(name));
  if (/import\s*[(.]|require|[rR]emote|\.import|Urls?\b|exports|export\s*=/.test(script))
    readExpressions(program, found);
  return found;
}

function isNamespace({ type }: Node): boolean {
  return type === 'ImportNamespaceSpecifier';
}

function partOf(statement: Node, { path, script }: ParsedFile): Omit<Part, 'uses'> {
  const { end } = statement;
  const inner = ('declaration' in statement && statement.declaration) || statement;
  // A decorator may stand before `export`.
  const start = Math.min(
    statement.start,
    ...(inner.type === 'ClassDeclaration' ? inner.decorators.map((node) => node.start) : []),
  );
  const declared = declarationsIn(statement);
  const names = declared.map(([name]) => name);
  if (names.length === 0 && statement.type === 'ExportDefaultDeclaration') names.push('default');
  if (declared[0]?.[1] === 'type') return { start, end, names, type: true };
  const prints = statement.type === 'ExpressionStatement' && script.startsWith('console.', start);
  const runs = prints ? 'prints' : isBare(statement) ? 'bare' : acts(atLoad(statement)) ? 'acts' : undefined;
  const holds = holdingOf(inner, script);
  const jsx = /\.(?:jsx?|tsx)$/.test(path) && /<\/|\/>/.test(script.slice(start, end));
  return { start, end, names, ...(runs && { runs }), ...(holds && { holds }), ...(jsx && { jsx }) };
}

function readExpressions(program: Node, found: Outline): void {
  const refer = (node: Node | null | undefined): void => {
    const specifier = stringOf(node);
    if (node && specifier) found.references.push({ specifier, start: node.start + 1, end: node.end - 1 });
  };
  walk(program, (node, ancestors) => {
    if (loadsModule(node) || (node.type === 'CallExpression' && dottedName(node.callee) === 'require')) {
      found.members[node.start] = membersRead(node, ancestors, loadsModule(node)) ?? null;
    } else if (node.type === 'TSImportType') {
      let name: Node | null = node.qualifier;
      while (name?.type === 'TSQualifiedName') name = name.left;
      found.members[node.start] = name ? [nameOf(name)!] : null;
    } else if (node.type === 'Property' && /^(?:template|style)Urls?$/.test(nameOf(node.key, node.computed) ?? '')) {
      (node.value.type === 'ArrayExpression' ? node.value.elements : [node.value]).forEach(refer);
    } else if (node.type === 'NewExpression' && dottedName(node.callee) === 'URL') {
      const [path, base] = node.arguments;
      if (base && dottedName(base) === 'import.meta.url' && isRelative(stringOf(path) ?? '')) refer(path);
    } else if (node.type === 'AssignmentExpression') {
      if (/^(?:module\.exports|exports\.)/.test(dottedName(node.left) ?? '')) found.commonjs = true;
    } else if (node.type === 'TSExportAssignment') found.commonjs = true;
  });
}
