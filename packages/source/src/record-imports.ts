import type { EcmaScriptModule, StaticExportEntry } from 'oxc-parser';
import type { FoundImport } from './import-fact';

const GAP = String.raw`(?:\s|/\*[^]*?\*/|//.*)`;
const TYPE_KEYWORD = new RegExp(String.raw`(?:im|ex)port${GAP}+type(?![\w$])${GAP}*(?!,|from${GAP}*['"])[^\s/]`, 'y');
const NO_BINDINGS = new RegExp(String.raw`import${GAP}*['"]`, 'y');
const STAR = new RegExp(String.raw`export${GAP}*(?:type${GAP}*)?\*`, 'y');

/**
 * Whether the text may hold a form that the module record leaves out. A match in a comment only costs
 * a syntax tree. Searching for rare letters one at a time is several times faster than one expression.
 */
function mayHaveUnrecorded(script: string): boolean {
  return (
    (script.includes('quire') && /require(?:\s*[(/]|\.context)/.test(script)) ||
    (script.includes('Work') && /Worker\s*(?:[(<]|\.register)|Worklet/.test(script)) ||
    script.includes('worklet') ||
    script.includes('declare module') ||
    script.includes('<reference') ||
    script.includes('@import') ||
    /xport\s*(?:type\s*)?\{\s*\}\s*from/.test(script)
  );
}

/**
 * A file's imports from the parser's module record, which is several times cheaper than its tree.
 * Undefined when the text may hold a form that only the tree shows.
 */
export function importsInRecord(record: EcmaScriptModule, script: string): FoundImport[] | undefined {
  if ((record.importMetas.length > 0 && script.includes('glob')) || mayHaveUnrecorded(script)) return undefined;
  const { dynamicImports, staticImports, staticExports } = record;
  // Any other `import(` is a type.
  if ((script.match(/import\s*\(/g)?.length ?? 0) !== dynamicImports.length) return undefined;

  const found: FoundImport[] = [];
  const matchesAt = (regex: RegExp, start: number): boolean => ((regex.lastIndex = start), regex.test(script));
  const kindAt = (start: number): FoundImport['kind'] => (matchesAt(TYPE_KEYWORD, start) ? 'type' : 'runtime');
  for (const { start, end, moduleRequest } of dynamicImports) {
    const specifier = /^(['"])([^'"\\]*)\1$/.exec(script.slice(moduleRequest.start, moduleRequest.end))?.[2];
    if (specifier === undefined) return undefined;
    found.push({ specifier, form: 'dynamic', kind: 'lazy', start, end });
  }
  for (const { start, end, moduleRequest } of staticImports) {
    const form = matchesAt(NO_BINDINGS, start) ? 'side-effect' : 'import';
    found.push({ specifier: moduleRequest.value, form, kind: kindAt(start), start, end });
  }
  for (const { start, end, entries } of staticExports) {
    // The record also lists `export { imported }` as a re-export, at the import's place.
    const request = entries.length > 0 && (entries[0] as StaticExportEntry).moduleRequest;
    if (!request || request.start < start || request.end > end || !script.startsWith('export', start)) continue;
    const form = matchesAt(STAR, start) ? 'export-all' : 'export';
    found.push({ specifier: request.value, form, kind: kindAt(start), start, end });
  }
  return found.sort((a, b) => a.start - b.start);
}

/** Whether an import statement binds no names: `import 'x'`, but not `import {} from 'x'`. */
export function isSideEffectImport(script: string, start: number): boolean {
  NO_BINDINGS.lastIndex = start;
  return NO_BINDINGS.test(script);
}
