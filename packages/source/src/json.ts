import { type Location, type Position, positionsIn } from '@nx-strata/model';
import type * as Jsonc from 'jsonc-parser';

export interface JsonDocument {
  /** What could be made of the text, even when it has an error. */
  value: unknown;
  error?: Position & { message: string };
}

const OPTIONS = { allowTrailingComma: true, allowEmptyContent: true };

function jsonc(): typeof Jsonc {
  return require('jsonc-parser') as typeof Jsonc;
}

/** Reads JSON with comments and trailing commas. */
export function parseJson(text: string): JsonDocument {
  try {
    return { value: JSON.parse(text) };
  } catch {
    const errors: Jsonc.ParseError[] = [];
    const value: unknown = jsonc().parse(text, errors, OPTIONS);
    if (!errors[0]) return { value };
    const { error, offset } = errors[0];
    const words = jsonc()
      .printParseErrorCode(error)
      .replace(/\B[A-Z]/g, ' $&')
      .toLowerCase();
    const message = /^(?:<{7}|={7}|>{7})/.test(text.slice(offset)) ? 'a merge conflict marker is left in it' : words;
    return { value, error: { message, ...positionsIn(text)(offset) } };
  }
}

/** The place of the property or item at `path`, or of its nearest parent that exists. */
export function locateInJson(file: string, text: string, path: readonly (string | number)[]): Location {
  const root = jsonc().parseTree(text, [], OPTIONS);
  let node: Jsonc.Node | undefined;
  for (let length = path.length; root && !node; length--)
    node = jsonc().findNodeAtLocation(root, path.slice(0, length));
  const offset = (node?.parent?.type === 'property' ? node.parent : node)?.offset ?? 0;
  return { file, ...positionsIn(text)(offset) };
}

/** The first key that one object holds twice. JSON keeps the last, which would silently drop the other. */
export function repeatedKey(text: string): (Position & { key: string }) | undefined {
  const open: Set<string>[] = [];
  let found: (Position & { key: string }) | undefined;
  jsonc().visit(text, {
    onObjectBegin: () => void open.push(new Set()),
    onObjectEnd: () => void open.pop(),
    onObjectProperty: (key, offset) => {
      if (open.at(-1)?.has(key)) found ??= { key, ...positionsIn(text)(offset) };
      open.at(-1)?.add(key);
    },
  });
  return found;
}
