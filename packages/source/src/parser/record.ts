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
const [IMPORTS, EXPORTS, CALLS, HAS_MODULE_SYNTAX, ERRORS] = [42, 48, 54, 66, 68];
const [IMPORT_SIZE, IMPORT_SPECIFIER] = [14, 4];
const [EXPORT_SIZE, EXPORT_ENTRIES, ENTRY_SPECIFIER] = [8, 2, 6];
const [CALL_SIZE, CALL_ARGUMENT] = [4, 2];
const LENGTH = 2;

/** Every file comes through here, and the parser's own reader would take longer than the parse. */
function recordInArena(memory: Arena, script: string, dialect: Dialect): ModuleRecord {
  const result = memory.parse(script, dialect) >> 2;
  const { bytes } = memory;
  const words = bytes.int32;
  const record: ModuleRecord = {
    hasErrors: words[result + ERRORS + LENGTH]! > 0,
    hasModuleSyntax: bytes[(result + HAS_MODULE_SYNTAX) * 4] === 1,
    imports: [],
    reexports: [],
    calls: [],
  };
  const request = (at: number, specifier: string): Request => ({ specifier, start: words[at]!, end: words[at + 1]! });
  const stringAt = (at: number): string => bytes.toString(undefined, words[at], words[at]! + words[at + LENGTH]!);
  const forEach = (list: number, size: number, visit: (at: number) => void): void => {
    const first = words[result + list]! >> 2;
    for (let index = 0; index < words[result + list + LENGTH]!; index++) visit(first + index * size);
  };

  forEach(IMPORTS, IMPORT_SIZE, (at) => record.imports.push(request(at, stringAt(at + IMPORT_SPECIFIER))));
  forEach(EXPORTS, EXPORT_SIZE, (at) => {
    if (words[at + EXPORT_ENTRIES + LENGTH] === 0 || !isReexport(script, words[at]!)) return;
    const specifier = (words[at + EXPORT_ENTRIES]! >> 2) + ENTRY_SPECIFIER;
    if (words[specifier] !== 0 || words[specifier + 1] !== 0) record.reexports.push(request(at, stringAt(specifier)));
  });
  forEach(CALLS, CALL_SIZE, (at) =>
    record.calls.push(request(at, script.slice(words[at + CALL_ARGUMENT], words[at + CALL_ARGUMENT + 1]))),
  );
  return record;
}
