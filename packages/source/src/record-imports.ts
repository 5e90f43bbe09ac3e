import { type ImportForm } from '@nx-strata/model';
import { type EcmaScriptModule } from 'oxc-parser';
import type { FoundImport } from './import-fact';

const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*)`;
const TYPE_KEYWORD = new RegExp(String.raw`(?:im|ex)port${GAP}+type(?![\w$])${GAP}*(?!,|from${GAP}*['"])[^\s/]`, 'y');
const NO_BINDINGS = new RegExp(String.raw`import${GAP}*['"]`, 'y');
const STAR = new RegExp(String.raw`export${GAP}*(?:type${GAP}*)?\*`, 'y');
const LIST_OR_STAR = new RegExp(String.raw`export${GAP}*(?:type${GAP}*)?[{*]`, 'y');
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
    (script.includes('.glob') && /meta\s*\.glob/.test(script))
  );
}

/** Whether there may be re-exports, and whether one is `export {} from`, which the record leaves out. */
function reexportsIn(script: string): 'some' | 'empty' | undefined {
  let found: 'some' | undefined;
  for (let at = script.indexOf('xport', 1); at > 0; at = script.indexOf('xport', at + 5)) {
    if (!matchesAt(LIST_OR_STAR, script, at - 1)) continue;
    if (matchesAt(EMPTY_REEXPORT, script, at)) return 'empty';
    found = 'some';
  }
  return found;
}

function matchesAt(sticky: RegExp, script: string, start: number): boolean {
  sticky.lastIndex = start;
  return sticky.test(script);
}

/**
 * A file's imports from the parser's module record, which is several times cheaper than its tree.
 * Undefined when the text may hold a form that only the tree shows.
 */
export function importsInRecord(record: EcmaScriptModule, script: string): FoundImport[] | undefined {
  if (mayHaveUnrecorded(script)) return undefined;
  const reexports = reexportsIn(script);
  // Each part of the record costs a little to open, so the text decides which are. An `import(` that it lacks is a type.
  const calls = script.match(/import\s*(?:\(|\/\*|\.(?:defer|source))/g)?.length ?? 0;
  if (reexports === 'empty' || (calls > 0 && calls !== record.dynamicImports.length)) return undefined;

  const found: FoundImport[] = [];
  const add = (specifier: string, form: ImportForm, start: number, end: number): void => {
    const kind = form === 'dynamic' ? 'lazy' : matchesAt(TYPE_KEYWORD, script, start) ? 'type' : 'runtime';
    found.push({ specifier, form, kind, start, end });
  };
  for (const { start, end, moduleRequest } of record.staticImports) {
    add(moduleRequest.value, isSideEffectImport(script, start) ? 'side-effect' : 'import', start, end);
  }
  const sortedSoFar = found.length;
  for (const statement of reexports ? record.staticExports : []) {
    // The record also lists `export { imported }` as a re-export, at the import's place.
    const { start } = statement;
    const request = matchesAt(LIST_OR_STAR, script, start) && statement.entries[0]?.moduleRequest;
    if (!request || request.start < start || request.end > statement.end) continue;
    add(request.value, matchesAt(STAR, script, start) ? 'export-all' : 'export', start, statement.end);
  }
  for (const { start, end, moduleRequest } of calls > 0 ? record.dynamicImports : []) {
    const specifier = /^(['"])([^'"\\]*)\1$/.exec(script.slice(moduleRequest.start, moduleRequest.end))?.[2];
    if (specifier === undefined) return undefined;
    add(specifier, 'dynamic', start, end);
  }
  return found.length > sortedSoFar ? found.sort((a, b) => a.start - b.start) : found;
}

/** Whether an import statement binds no names: `import 'x'`, but not `import {} from 'x'`. */
export function isSideEffectImport(script: string, start: number): boolean {
  return matchesAt(NO_BINDINGS, script, start);
}
