// The parser's list of a file's imports and exports, which it gives without a syntax tree.
import type { Span } from 'oxc-parser';
import { type Arena, arena, type Dialect } from './arena';
import { parsePlainly } from './plain';

export interface Request extends Span {
  specifier: string;
}

export interface ModuleRecord {
  hasErrors: boolean;
  hasModuleSyntax: boolean;
  hasImportMeta: boolean;
  imports: Request[];
  /** The export statements with a `from`, except those that list no name. */
  reexports: Request[];
  /** Each `import()`, with its argument as it is written. */
  calls: Request[];
}

export function readRecord(script: string, dialect: Dialect): ModuleRecord {
  const memory = arena();
  return memory ? recordInArena(memory, script, dialect) : plainRecord(script, dialect);
}

export function plainRecord(script: string, dialect: Dialect): ModuleRecord {
  const { module, errors } = parsePlainly(script, dialect);
  const request = ({ start, end }: Span, specifier: string): Request => ({ specifier, start, end });
  return {
    hasErrors: errors.length > 0,
    hasModuleSyntax: module.hasModuleSyntax,
    hasImportMeta: module.importMetas.length > 0,
    imports: module.staticImports.map((one) => request(one, one.moduleRequest.value)),
    reexports: module.staticExports.flatMap((one) => {
      const from = one.entries[0]?.moduleRequest;
      return from && isReexport(script, one.start) ? request(one, from.value) : [];
    }),
    calls: module.dynamicImports.map((one) =>
      request(one, script.slice(one.moduleRequest.start, one.moduleRequest.end)),
    ),
  };
}

/** The record also lists `export { imported }` as a re-export, at the import's place. */
function isReexport(script: string, start: number): boolean {
  return script[start] === 'e';
}

// The layout, in words of four bytes. Every item starts with its span. A list or a string is an address and a length.
const [IMPORTS, EXPORTS, CALLS, METAS, HAS_MODULE_SYNTAX, ERRORS] = [42, 48, 54, 60, 66, 68];
const [IMPORT_SIZE, IMPORT_SPECIFIER] = [14, 4];
const [EXPORT_SIZE, EXPORT_ENTRIES, ENTRY_SPECIFIER] = [8, 2, 6];
const [CALL_SIZE, CALL_ARGUMENT] = [4, 2];
const LENGTH = 2;

/** Every file comes through here, and the parser's own reader would take longer than the parse. */
function recordInArena(memory: Arena, script: string, dialect: Dialect): ModuleRecord {
  const result = memory.parse(script, dialect, false) >> 2;
  const { bytes } = memory;
  const words = bytes.int32;
  const list = (head: number, size: number, specifierOf: (at: number) => string | undefined): Request[] => {
    const requests: Request[] = [];
    for (let left = words[head + LENGTH]!, at = words[head]! >> 2; left > 0; left--, at += size) {
      const specifier = specifierOf(at);
      if (specifier !== undefined) requests.push({ specifier, start: words[at]!, end: words[at + 1]! });
    }
    return requests;
  };
  // A copy, since a slice of the script would keep all of it in memory.
  const stringAt = (at: number): string => bytes.toString(undefined, words[at], words[at]! + words[at + LENGTH]!);
  return {
    hasErrors: words[result + ERRORS + LENGTH]! > 0,
    hasModuleSyntax: bytes[(result + HAS_MODULE_SYNTAX) * 4] === 1,
    hasImportMeta: words[result + METAS + LENGTH]! > 0,
    imports: list(result + IMPORTS, IMPORT_SIZE, (at) => stringAt(at + IMPORT_SPECIFIER)),
    reexports: list(result + EXPORTS, EXPORT_SIZE, (at) => {
      if (words[at + EXPORT_ENTRIES + LENGTH] === 0 || !isReexport(script, words[at]!)) return undefined;
      const specifier = (words[at + EXPORT_ENTRIES]! >> 2) + ENTRY_SPECIFIER;
      return words[specifier] === 0 && words[specifier + 1] === 0 ? undefined : stringAt(specifier);
    }),
    calls: list(result + CALLS, CALL_SIZE, (at) =>
      script.slice(words[at + CALL_ARGUMENT], words[at + CALL_ARGUMENT + 1]),
    ),
  };
}
