import { firstFrom, type ParsedFile } from '@nx-strata/model';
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

export interface Search {
  /** The words count only where they stand alone, and not inside longer ones. */
  areNames?: boolean;
  /** A word that no longer matters does not count. */
  matters?(word: string): boolean;
}

/** Tells by the text alone which nodes a search for some words can skip, and so need not even build. */
export function skipperFor(
  { script, program }: ParsedFile,
  words: readonly string[],
  { areNames, matters }: Search = {},
): (node: Node) => boolean {
  if (script.length * words.length > MAX_SEARCH) return () => false;
  // Each is an offset times `count`, plus the word's number. The last word is an escape, which may spell any name.
  const count = words.length + 1;
  const found: number[] = [];
  // The imports at the top mention every name, and hold nothing to skip.
  const from = program.body[program.body.findIndex(({ type }) => type !== 'ImportDeclaration') - 1]?.end ?? 0;
  for (let number = 0; number < count; number++) {
    const word = words[number] ?? '\\u';
    for (let at = script.indexOf(word, from); at >= 0; at = script.indexOf(word, at + 1)) {
      const isPart = isLetterAt(script, at - 1) || isLetterAt(script, at + word.length);
      if (!isPart || !areNames || number === words.length) found.push(at * count + number);
    }
  }
  const mentions = new Int32Array(found).sort();
  return (node) => {
    if (!SELF_CONTAINED.has(node.type)) return false;
    const end = node.end * count;
    for (let at = firstFrom(mentions, node.start * count); at < mentions.length && mentions[at]! < end; at++) {
      const word = words[mentions[at]! % count];
      if (word === undefined || !matters || matters(word)) return false;
    }
    return true;
  };
}

/** Of ASCII only, since any doubt must count as a mention. */
function isLetterAt(script: string, at: number): boolean {
  const lower = script.charCodeAt(at) | 32;
  return lower >= 97 && lower <= 122;
}
