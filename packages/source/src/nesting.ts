const SUSPECT_DEPTH = 500;
const SUSPECT_CHAIN = 10_000;

// What each character adds to the bracket depth, and to the weight of the expression that it continues.
const DEPTHS = new Int8Array(128);
const WEIGHTS = new Int8Array(128);
const set = (table: Int8Array, characters: string, value: number): void => {
  for (const character of characters) table[character.charCodeAt(0)] = value;
};
set(DEPTHS, '([{', 1);
set(DEPTHS, ')]}', -1);
set(WEIGHTS, '([{)]}.+-*/%&|^!~`', 1);
set(WEIGHTS, '<=?:', 5);
set(WEIGHTS, ';,', -1);

/**
 * Whether a text might nest deeply enough to overflow the native parser's stack, which kills the
 * process. It knows nothing of strings or comments, so a yes is only a reason to try it elsewhere first.
 */
export function mayNestTooDeeply(text: string): boolean {
  // The parser takes over 3,000 levels, and each needs a character.
  if (text.length < 3000) return false;
  let [depth, chain] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    const weight = code < 128 ? WEIGHTS[code]! : 0;
    if (weight === 0) continue;
    chain = weight < 0 ? 0 : chain + weight;
    depth = Math.max(0, depth + DEPTHS[code]!);
    if (depth > SUSPECT_DEPTH || chain > SUSPECT_CHAIN) return true;
  }
  // Chains of keywords and of type arguments need no bracket, but they do need length.
  const links = text.length > 12_000 && text.match(/(?:else|new|await|typeof|void|yield|do|if|while)\b|<\w+,/g);
  return links ? links.length > 3000 : false;
}
