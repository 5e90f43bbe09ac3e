import { mayNestTooDeeply } from './nesting';

const isSuspect = (text: string) => mayNestTooDeeply(Buffer.from(text), text);

test('an image in JSX is not worth a process of its own', () => {
  const path = `<path d="${'M1.5-2.25l.5-.75'.repeat(10)}" fill="#fff" />\n`;
  expect(isSuspect(`export const icon = <svg>${path.repeat(300)}</svg>;`)).toBe(false);
});

test('a long chain is, whatever strings it holds', () => {
  expect(isSuspect(`x = ${'a=="b"?c:'.repeat(5000)}d;`)).toBe(true);
});
