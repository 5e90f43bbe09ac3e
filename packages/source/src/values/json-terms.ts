import { positionsIn } from '@nx-strata/model';
import type * as Jsonc from 'jsonc-parser';
import type { Primitive, Script, Span, Term } from './terms';

const MAX_DEPTH = 120;

/** A JSON file as a script whose default export is its content. */
export function jsonScript(text: string): Script | undefined {
  const root = (require('jsonc-parser') as typeof Jsonc).parseTree(text, [], { allowTrailingComma: true });
  const positionOf = positionsIn(text);
  const lower = ({ type, offset, length, value, children = [] }: Jsonc.Node, depth: number): Term => {
    const { line, column } = positionOf(offset);
    const at: Span = [line, column, offset, offset + length];
    if (depth > MAX_DEPTH) return { is: 'opaque', at, parts: [] };
    if (type === 'array') return { is: 'array', at, items: children.map((item) => lower(item, depth + 1)) };
    if (type !== 'object') return { is: 'literal', at, value: value as Primitive };
    const members = children.flatMap(({ children: [key, item] = [] }) =>
      key && item ? { key: lower(key, depth + 1), value: lower(item, depth + 1) } : [],
    );
    return { is: 'object', at, members };
  };
  if (!root) return undefined;
  const value = lower(root, 0);
  const { at } = value;
  const target: Term = {
    is: 'member',
    at,
    object: { is: 'name', at, name: 'module' },
    key: { is: 'literal', at, value: 'exports' },
  };
  return {
    imports: [],
    steps: [{ does: 'evaluate', value: { is: 'assign', at, target, value } }],
    exports: [],
    stars: [],
  };
}
