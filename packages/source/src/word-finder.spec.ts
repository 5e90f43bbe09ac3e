import fc from 'fast-check';
import { wordFinder } from './word-finder';

const WORDS = ['import', 'require', 'class ', 'class\n', 'const enum', 'aaaaaa'];
const find = wordFinder(WORDS);

function searchPlainly(bytes) {
  return WORDS.flatMap((word) => {
    const found = [];
    for (let at = -1; (at = bytes.indexOf(word, at + 1)) >= 0;) found.push(word);
    return found;
  });
}

it('finds a word wherever it stands, up to the last byte', () => {
  for (const word of WORDS)
    for (let before = 0; before < 8; before++)
      for (let after = 0; after < 5; after++)
        expect(find(Buffer.from('.'.repeat(before) + word + '.'.repeat(after)))).toEqual([word]);
});

it('finds what a search for each word finds, and nothing outside its bytes', () => {
  const pieces = [...WORDS, ...WORDS.flatMap((word) => [word.slice(1), word.slice(0, -1)]), 'a', ' ', 'é'];
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 12 }), fc.nat(5), fc.nat(5), (parts, from, cut) => {
      const whole = Buffer.from(parts.join(''));
      const bytes = whole.subarray(from, Math.max(from, whole.length - cut));
      expect(find(bytes).sort()).toEqual(searchPlainly(bytes).sort());
    }),
    { seed: 1, numRuns: 2000 },
  );
});
