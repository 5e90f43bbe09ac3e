/** Control characters, line separators, the marks that reorder text, and what XML and URIs cannot hold. */
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu;

/** Names and source text must not move the cursor, recolour the terminal or start a line of their own. */
export function printable(text: string): string {
  // One character for another, so that columns stay true.
  return (
    text
      .replace(UNSAFE, (character) => (character === '\t' ? ' ' : '\ufffd'))
      // The runners of GitHub and Azure obey `::command` at the start of a line of their log, and `##[command]` anywhere.
      .replace(/:(?<=^\s*:)(?=:)|#(?=#(?:vso)?\[)/gi, '\ufffd')
  );
}
