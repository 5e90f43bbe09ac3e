import { once } from '@nx-strata/model';
import { wordFinder } from './word-finder';

const WORDS = [
  'import',
  'require',
  'Worker',
  'klet.addM',
  'declare m',
  '<reference',
  'strata-i',
  'const enum',
  'class ',
  'class\t',
  'class\n',
  'class\r',
] as const;

export type TellingWord = (typeof WORDS)[number];

const finder = once(() => wordFinder(WORDS));

/** The words for which the first pass takes a closer look at a text, each as often as it occurs. */
export function tellingWords(bytes: Uint8Array): TellingWord[] {
  return finder()(bytes);
}

/** How many of the words start with `head`. */
export function countOf(words: readonly TellingWord[], head: 'import' | 'class'): number {
  let count = 0;
  for (let at = 0; at < words.length; at++) if (words[at]!.startsWith(head)) count++;
  return count;
}
