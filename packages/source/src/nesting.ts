import { once } from '@nx-strata/model';

/** The native parser takes over 3,000 levels of anything, so these leave a wide margin. */
const SUSPECT_BRACKETS = 500;
const SUSPECT_CHAIN = 2500;

/** In bytes. No count can outgrow its byte within one block. */
const BLOCK = 124;

// One sum over a block counts four things, each in a byte of its own: brackets and angle brackets
// (opened less closed), operators that continue an expression, and marks that end one.
const [BRACKETS, ANGLES, OPERATORS, ENDS] = [0, 8, 16, 24];
const TALLIES = new Int32Array(256);
const tally = (characters: string, amount: number): void => {
  for (const character of characters) TALLIES[character.charCodeAt(0)]! += amount;
};
tally('([{', 1 << BRACKETS);
tally(')]}', -1 << BRACKETS);
tally('<', 1 << ANGLES);
tally('>', -1 << ANGLES);
tally('([{<=?:!~.+-*%&|^`', 1 << OPERATORS);
tally(';,', 1 << ENDS);
/** The sums for each two bytes, which halves the look-ups. */
const pairTallies = once(() => {
  const pairs = new Int32Array(256 * 256);
  for (let first = 0; first < 256; first++)
    pairs.set(TALLIES[first] ? TALLIES.map((second) => second + TALLIES[first]!) : TALLIES, first * 256);
  return pairs;
});
const BIAS = (BLOCK << BRACKETS) + (BLOCK << ANGLES);

/**
 * Whether a text might nest deeply enough to overflow the native parser's stack, which kills the
 * process. It knows nothing of strings or comments, so a yes is only a reason to try it elsewhere first.
 * Every file passes through here, hence the sums without a branch per byte.
 */
export function mayNestTooDeeply(bytes: Uint8Array, text: string): boolean {
  if (bytes.length < SUSPECT_CHAIN) return false;
  const pairs = pairTallies();
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let brackets = 0;
  let angles = 0;
  let chain = 0;
  let stretch = 0;
  let hasLongExpression = false;
  // What is left after the last whole block is within the margin.
  for (let start = 0; start + BLOCK <= bytes.length; start += BLOCK) {
    const sum = sumOfBlock(view, start, pairs);
    brackets = Math.max(0, brackets + ((sum >> BRACKETS) & 255) - BLOCK);
    angles = Math.max(0, angles + ((sum >> ANGLES) & 255) - BLOCK);
    chain = sum >> ENDS ? 0 : chain + ((sum >> OPERATORS) & 255);
    stretch = sum >> ENDS ? 0 : stretch + BLOCK;
    if (brackets > SUSPECT_BRACKETS || angles > SUSPECT_CHAIN) return true;
    hasLongExpression ||= chain > SUSPECT_CHAIN || stretch > 3 * SUSPECT_CHAIN;
  }
  if (bytes.length > 10 * SUSPECT_CHAIN && exceeds(text, /else\b/g)) return true;
  // Long stretches are nearly always an image in a string or in JSX attributes, which hold no operators.
  const strings = /="[^"\\\n]*"|"[^"\\\n]{200,}"|'[^'\\\n]{200,}'|`[^`\\$]{200,}`/g;
  const links = /[([{<=?:!~.+\-*%&|^`]|\b(?:new|await|typeof|keyof|void|delete|yield|do|as|in)\b/g;
  return (
    hasLongExpression &&
    text
      .replace(strings, '')
      .split(/[;,]/)
      .some((part) => part.length > SUSPECT_CHAIN && exceeds(part, links))
  );
}

function sumOfBlock(view: DataView, start: number, pairs: Int32Array): number {
  let sum = BIAS;
  for (let at = start; at < start + BLOCK; at += 4) {
    const word = view.getInt32(at, true);
    sum = (sum + pairs[word & 0xffff]! + pairs[word >>> 16]!) | 0;
  }
  return sum;
}

function exceeds(code: string, links: RegExp): boolean {
  return (code.match(links)?.length ?? 0) > SUSPECT_CHAIN;
}
