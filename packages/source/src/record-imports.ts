import type { ImportForm } from '@nx-strata/model';
import type { FoundImport } from './import-fact';
import type { ModuleRecord, Request } from './parser/record';
import { countOf, type TellingWord } from './telling-words';

const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*)`;
const TYPE_KEYWORD = new RegExp(String.raw`(?:im|ex)port${GAP}+type(?![\w$])${GAP}*(?!,|from${GAP}*['"])[^\s/]`, 'y');
const NO_BINDINGS = new RegExp(String.raw`import${GAP}*['"]`, 'y');
const STAR = new RegExp(String.raw`export${GAP}*(?:type${GAP}*)?\*`, 'y');
const EMPTY_REEXPORT = /xport\s*(?:type\s*)?\{\s*\}\s*from/y;

/** Whether the text may hold a form that the module record leaves out. A match in a comment only costs a syntax tree. */
function mayHaveUnrecorded(record: ModuleRecord, script: string, words: readonly TellingWord[]): boolean {
  const { imports, calls, hasImportMeta } = record;
  return (
    (words.includes('require') && /require(?:\s*[(/]|\.context)/.test(script)) ||
    (words.includes('Worker') && /Worker\s*(?:[(<]|\??\.register)/.test(script)) ||
    (words.includes('klet.addM') && script.includes('klet.addModule')) ||
    (words.includes('declare m') && script.includes('declare module')) ||
    words.includes('<reference') ||
    hasEmptyReexport(script) ||
    (hasImportMeta && /meta\s*\.glob/.test(script)) ||
    ((calls.length > 0 || countOf(words, 'import') > imports.length) && hasOtherImport(script, calls.length))
  );
}

/** An `import(` that the record lacks is a type. */
function hasOtherImport(script: string, calls: number): boolean {
  return (
    script.includes('@import') || (script.match(/import\s*(?:\(|\/\*|\.(?:defer|source))/g)?.length ?? 0) !== calls
  );
}

function hasEmptyReexport(script: string): boolean {
  for (let at = script.indexOf('xport'); at >= 0; at = script.indexOf('xport', at + 5)) {
    if (matchesAt(EMPTY_REEXPORT, script, at)) return true;
  }
  return false;
}

function matchesAt(sticky: RegExp, script: string, start: number): boolean {
  sticky.lastIndex = start;
  return sticky.test(script);
}

/**
 * A file's imports from the parser's module record, which is several times cheaper than its tree.
 * Undefined when the text may hold a form that only the tree shows.
 */
export function importsInRecord(
  record: ModuleRecord,
  script: string,
  words: readonly TellingWord[],
): FoundImport[] | undefined {
  const { imports, reexports, calls } = record;
  if (mayHaveUnrecorded(record, script, words)) return undefined;

  const statement = ({ specifier, start, end }: Request, form: ImportForm): FoundImport => {
    const kind = matchesAt(TYPE_KEYWORD, script, start) ? 'type' : 'runtime';
    return { specifier, form, kind, start, end };
  };
  const found = imports.map((one): FoundImport => {
    // Nearly all are `import {`, which needs no closer look.
    if (script[one.start + 7] === '{' && script[one.start + 6] === ' ')
      return { specifier: one.specifier, form: 'import', kind: 'runtime', start: one.start, end: one.end };
    return statement(one, isSideEffectImport(script, one.start) ? 'side-effect' : 'import');
  });
  if (reexports.length + calls.length === 0) return found;
  for (const one of reexports) found.push(statement(one, matchesAt(STAR, script, one.start) ? 'export-all' : 'export'));
  for (const { specifier: argument, start, end } of calls) {
    const specifier = /^(['"])([^'"\\]*)\1$/.exec(argument)?.[2];
    if (specifier === undefined) return undefined;
    found.push({ specifier, form: 'dynamic', kind: 'lazy', start, end });
  }
  return found.sort((a, b) => a.start - b.start);
}

/** Whether an import statement binds no names: `import 'x'`, but not `import {} from 'x'`. */
export function isSideEffectImport(script: string, start: number): boolean {
  return matchesAt(NO_BINDINGS, script, start);
}
