import type { ImportForm } from '@nx-strata/model';
import type { FoundImport } from './import-fact';
import type { ModuleRecord, Request } from './parser/record';

const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*)`;
const TYPE_KEYWORD = new RegExp(String.raw`(?:im|ex)port${GAP}+type(?![\w$])${GAP}*(?!,|from${GAP}*['"])[^\s/]`, 'y');
const NO_BINDINGS = new RegExp(String.raw`import${GAP}*['"]`, 'y');
const STAR = new RegExp(String.raw`export${GAP}*(?:type${GAP}*)?\*`, 'y');
const EMPTY_REEXPORT = /xport\s*(?:type\s*)?\{\s*\}\s*from/y;

/**
 * Whether the text may hold a form that the module record leaves out. A match in a comment only costs
 * a syntax tree. Searching for rare letters one at a time is several times faster than one expression.
 */
function mayHaveUnrecorded(script: string): boolean {
  return (
    (script.includes('quire') && /require(?:\s*[(/]|\.context)/.test(script)) ||
    (script.includes('Worker') && /Worker\s*(?:[(<]|\??\.register)/.test(script)) ||
    script.includes('klet.addModule') ||
    script.includes('declare module') ||
    script.includes('<reference') ||
    script.includes('@import') ||
    hasEmptyReexport(script)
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
export function importsInRecord(record: ModuleRecord, script: string): FoundImport[] | undefined {
  const { imports, reexports, calls } = record;
  if (mayHaveUnrecorded(script) || (record.hasImportMeta && /meta\s*\.glob/.test(script))) return undefined;
  // An `import(` that the record lacks is a type.
  if ((script.match(/import\s*(?:\(|\/\*|\.(?:defer|source))/g)?.length ?? 0) !== calls.length) return undefined;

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
