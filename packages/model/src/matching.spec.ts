import fc from 'fast-check';
import { minimatch } from 'minimatch';
import { posix } from 'node:path';
import { didYouMean, globMatcher, joinPath, matchProjects, pathMatcher, positionsIn } from '.';

const seeded = { seed: 7, numRuns: 2000 };
const joined = (...parts) =>
  fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 4 }).map((names) => names.join('/'));

test('the shortcuts of globMatcher agree with minimatch', () => {
  const globs = joined(
    'a',
    'b.ts',
    '*',
    '**',
    '*.ts',
    'a*',
    '{a,c}',
    'a?',
    '[ab]',
    '+(a|c)',
    '!(a)',
    'b.{ts,js}',
    '@x',
  );
  fc.assert(
    fc.property(globs, joined('a', 'ab', 'b.ts', 'c', '.d', '@x'), (glob, path) => {
      expect(globMatcher(glob)(path)).toBe(minimatch(path, glob, { dot: true, nonegate: true }));
    }),
    seeded,
  );
});

test('joinPath agrees with posix.join', () => {
  fc.assert(
    fc.property(fc.oneof(fc.constant('.'), joined('a', 'b')), joined('.', '..', 'c', '..d', '.e'), (folder, tail) => {
      expect(joinPath(folder, tail)).toBe(posix.join(folder, tail));
    }),
    seeded,
  );
});

test.each([
  [['libs\\ui\\**'], 'libs/ui/a.ts', true],
  [['./libs/ui/'], 'libs/ui/deep/a.ts', true],
  [['libs/ui'], 'libs/ui-kit/a.ts', false],
  [['app/[id]/**'], 'app/[id]/page.tsx', true],
  [['app/[ab]/**'], 'app/a/page.tsx', true],
  [['app/(shop)/*.tsx'], 'app/(shop)/page.tsx', true],
  [['libs/**', '!libs/old/**'], 'libs/old/a.ts', false],
  [['libs/**', '!libs/old/**', 'libs/old/a.ts'], 'libs/old/a.ts', true],
  [['!libs/**'], 'apps/a.ts', true],
  [['libs/*'], 'libs/ui/a.ts', false],
])('%j on %s is %s', (globs, path, expected) => {
  expect(pathMatcher(globs)(path)).toBe(expected);
});

test.each([
  [['feature-*'], ['feature-cart']],
  [['tag:type:*'], ['@acme/ui', 'feature-cart']],
  [['!tag:type:ui'], ['feature-cart', 'ui-e2e']],
  [
    ['*', '!*-e2e'],
    ['@acme/ui', 'feature-cart'],
  ],
  [['ui'], ['@acme/ui']],
  [['libs/*'], ['@acme/ui', 'feature-cart']],
  [['directory:apps/*'], ['ui-e2e']],
  [['cart'], []],
])('the patterns %j select %j', (patterns, names) => {
  const projects = [
    { name: '@acme/ui', root: 'libs/ui', tags: ['type:ui'] },
    { name: 'feature-cart', root: 'libs/cart', tags: ['type:feature'] },
    { name: 'ui-e2e', root: 'apps/ui-e2e', tags: [] },
  ];
  expect(matchProjects(patterns, projects).map(({ name }) => name)).toEqual(names);
});

test('positions count every kind of line end, in any order of asking', () => {
  const positionOf = positionsIn('a\r\nbé😀c\rd\ne');
  expect([11, 0, 7, 9].map(positionOf)).toEqual([
    { line: 4, column: 1 },
    { line: 1, column: 1 },
    { line: 2, column: 5 },
    { line: 3, column: 1 },
  ]);
});

test('a spelling is suggested only when it is near', () => {
  expect(didYouMean('layer', ['layers', 'rules'])).toBe(' Did you mean "layers"?');
  expect(didYouMean('banana', ['layers', 'rules'])).toBe('');
});
