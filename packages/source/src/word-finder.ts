/** A word of this length has three letters that start at a multiple of four, wherever it stands. */
const LEAST_LENGTH = 6;
const STRIDE = 4;
const SLOT_BITS = 14;

interface Candidate<Word> {
  word: Word;
  letters: Uint8Array;
  /** Where in the word the three letters stand. */
  offset: number;
}

/**
 * Finds several ASCII words of six letters or more in one pass, and lists each as often as it occurs.
 * It looks at every fourth place only, which makes it several times faster than a search for each word.
 */
export function wordFinder<const Word extends string>(words: readonly Word[]): (bytes: Uint8Array) => Word[] {
  const slots = new Uint8Array(1 << SLOT_BITS);
  const candidates: Candidate<Word>[][] = [[]];
  for (const word of words) {
    const letters = Buffer.from(`${word} `);
    for (let offset = word.length - LEAST_LENGTH; offset <= word.length - 3; offset++) {
      const slot = slotOf(letters.readInt32LE(offset));
      slots[slot] ||= candidates.push([]) - 1;
      candidates[slots[slot]!]!.push({ word, letters: letters.subarray(0, -1), offset });
    }
  }

  return (bytes) => {
    const found: Word[] = [];
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const last = bytes.length - (bytes.length % STRIDE);
    for (let at = 0; at < last; at += STRIDE) {
      // `slotOf`, written out: a call would take longer than the rest.
      const number = slots[Math.imul(view.getInt32(at, true) << 8, 0x9e3779b1) >>> (32 - SLOT_BITS)]!;
      if (number > 0) addWordsAt(bytes, at, candidates[number]!, found);
    }
    if (last + 3 === bytes.length) {
      const number = slots[slotOf(bytes[last]! | (bytes[last + 1]! << 8) | (bytes[last + 2]! << 16))]!;
      addWordsAt(bytes, last, candidates[number]!, found);
    }
    return found;
  };
}

/** By the first three of four bytes. */
function slotOf(bytes: number): number {
  return Math.imul(bytes << 8, 0x9e3779b1) >>> (32 - SLOT_BITS);
}

function addWordsAt<Word>(bytes: Uint8Array, at: number, candidates: Candidate<Word>[], found: Word[]): void {
  for (let number = 0; number < candidates.length; number++) {
    const { word, letters, offset } = candidates[number]!;
    const start = at - offset;
    if (start < 0 || start + letters.length > bytes.length) continue;
    let same = 0;
    while (same < letters.length && bytes[start + same] === letters[same]) same++;
    if (same === letters.length) found.push(word);
  }
}
