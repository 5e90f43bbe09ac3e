import { type Files, findingsOf, scaffold } from '@nx-strata/testing';

const CONFIG = 'apps/shop/webpack.config.js';
const check = (entry: string, files: Files = {}) =>
  findingsOf(
    { ...scaffold('apps/shop'), [CONFIG]: `module.exports = { entry: ${entry} };`, ...files },
    'bundler-entry',
  );

it('reports entries that depend on each other, once', () => {
  const findings = check("{ b: { dependOn: ['a'] }, a: { dependOn: 'b' }, c: { dependOn: 'a' } }");
  expect(findings).toMatchObject([
    { kind: 'cycle', file: CONFIG, members: ['a', 'b'], projects: ['shop'], severity: 'error' },
  ]);
  expect(findings[0]!.path.map(({ note }) => note)).toEqual(['b depends on a', 'a depends on b']);
  expect(check("{ a: { dependOn: 'a' } }")).toMatchObject([{ message: 'Entry "a" depends on itself' }]);
});

it('reports an unknown entry, unless some could not be read', () => {
  expect(check("{ shared: './s.js', a: { dependOn: 'shard' } }")).toMatchObject([
    { kind: 'unknown', details: [expect.stringContaining('Did you mean "shared"?')] },
  ]);
  expect(check("{ ...require('pages').entries, a: { dependOn: 'shared' } }")).toEqual([]);
});

it('reports runtime beside dependOn', () => {
  expect(check("{ s: './s.js', a: { dependOn: 's', runtime: 'r' } }")).toMatchObject([{ kind: 'runtime' }]);
  expect(check("{ s: { runtime: 'r' }, a: { dependOn: 's', runtime: false } }")).toEqual([]);
});

it('follows the entries into another file, and into a function', () => {
  const files = { 'apps/shop/entries.js': "module.exports = () => ({ a: { dependOn: 'a' } });" };
  expect(check("require('./entries')", files)).toMatchObject([{ kind: 'cycle', file: 'apps/shop/entries.js' }]);
});

it('keeps the variants of a config apart', () => {
  expect(check("process.env.CI ? { a: { dependOn: 'b' }, b: {} } : { a: {}, b: { dependOn: 'a' } }")).toEqual([]);
});
