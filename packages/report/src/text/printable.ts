/** Control characters, line separators and the marks that reorder text. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Names and source text must not move the cursor, recolour the terminal or start a line of their own. */
export function printable(text: string): string {
  // One character for another, so that columns stay true.
  return text.replace(UNSAFE, (character) => (character === '\t' ? ' ' : '\ufffd'));
}
