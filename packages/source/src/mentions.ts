import type { Node } from 'oxc-parser';

/** Characters times words. Past this, searching the text would take longer than walking its tree. */
const MAX_SEARCH = 50_000_000;

/** Nodes that are worth skipping, and whose span holds all their children. A class's need not hold its decorators. */
const SELF_CONTAINED = new Set([
  'BlockStatement',
  'ClassBody',
  'TSInterfaceBody',
  'TSTypeAnnotation',
  'TSTypeAliasDeclaration',
  'MethodDefinition',
  'PropertyDefinition',
  'Decorator',
  'ExpressionStatement',
  'VariableDeclaration',
  'ReturnStatement',
  'IfStatement',
  'ObjectExpression',
  'ArrayExpression',
  'JSXElement',
]);

/**
 * Tells by the text alone which nodes a search for some words can skip, and so need not even build.
 * A word that `matters` no longer does not count.
 */
export function skipperFor(
  script: string,
  words: readonly string[],
  matters: (word: string) => boolean = () => true,
): (node: Node) => boolean {
  if (script.length * words.length > MAX_SEARCH) return () => false;
  const wordAt = new Map<number, string[]>();
  // A name may be spelt with an escape.
  for (const word of [...words, ESCAPE]) {
    for (let at = script.indexOf(word); at >= 0; at = script.indexOf(word, at + 1)) {
      const others = wordAt.get(at);
      if (others) others.push(word);
      else wordAt.set(at, [word]);
    }
  }
  const offsets = Int32Array.from(wordAt.keys()).sort();
  const counts = (word: string): boolean => word === ESCAPE || matters(word);
  return (node) => {
    if (!SELF_CONTAINED.has(node.type)) return false;
    const { start, end } = node;
    for (let at = firstFrom(offsets, start); at < offsets.length && offsets[at]! < end; at++) {
      if (wordAt.get(offsets[at]!)!.some(counts)) return false;
    }
    return true;
  };
}

const ESCAPE = '\\u';

function firstFrom(sorted: Int32Array, least: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle]! < least) low = middle + 1;
    else high = middle;
  }
  return low;
}
