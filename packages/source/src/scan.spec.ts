import fc from 'fast-check';
import { scan, SourceText } from '.';
import { importsInTree } from './tree-imports';

const factsOf = (text, path = 'a.ts') => scan(new SourceText(path, text));
const importsOf = (text, path) =>
  factsOf(text, path).imports.map(([specifier, form, kind]) => `${specifier} ${form} ${kind}`);

const FORMS = [
  ["import a from 'x';", 'x import runtime'],
  ["import 'x';", 'x side-effect runtime'],
  ["import {} from 'x';", 'x import runtime'],
  ["import type { A } from 'x';", 'x import type'],
  ["import /* why */ type {} from 'x';", 'x import type'],
  ["import type from 'x';", 'x import runtime'],
  ["import type, { b } from 'x';", 'x import runtime'],
  ["import types from 'x';", 'x import runtime'],
  ["import { c } from 'x'; export { c };", 'x import runtime'],
  ["export { d as e } from 'x';", 'x export runtime'],
  ["export {} from 'x';", 'x export runtime'],
  ["export type { F } from 'x';", 'x export type'],
  ["export * from 'x';", 'x export-all runtime'],
  ["export * as g from 'x';", 'x export-all runtime'],
  ["export type * from 'x';", 'x export-all type'],
  ["import h = require('x');", 'x import-equals runtime'],
  ["import type I = require('x');", 'x import-equals type'],
  ["void import('x', { with: {} });", 'x dynamic lazy'],
  ['void import(/* webpackChunkName: "y" */ `x`);', 'x dynamic lazy'],
  ["type J = import('x').J;", 'x type-query type'],
  ["export {}; declare module 'x' { interface K {} }", 'x type-query type'],
  ["require('x');", 'x require runtime'],
  ["(function () { require('x'); }).call(this);", 'x require runtime'],
  ["class L { static l = require('x'); }", 'x require runtime'],
  ["class M { m = require('x'); }", 'x require lazy'],
  ["function n() { return require('x'); }", 'x require lazy'],
  ["new SharedWorker(new URL('./x', import.meta.url));", './x worker worker'],
  ["const o = new URL('./x', import.meta.url); new Worker(o);", './x worker worker'],
  ["new Worker(path.join(__dirname, 'jobs', 'x.js'));", './jobs/x.js worker worker'],
  ["navigator.serviceWorker.register(new URL('./x', import.meta.url));", './x worker worker'],
  ["import.meta.glob('./*.ts');", './*.ts glob lazy'],
  ["import.meta.glob<P>(['./*.ts'], { eager: true });", './*.ts glob runtime'],
  ["require.context('./x', true, /\\.ts$/);", './x glob runtime'],
];

test.each(FORMS)('%s', (text, expected) => {
  expect(importsOf(text)).toEqual([expected]);
});

test.each([
  "// import a from 'x'",
  "const text = `import a from 'x'; require('x')`;",
  "const load = (require) => require('x');",
  "function require(name) {} require('x');",
  "loader.require('x'); require.resolve('x');",
  'import(name); require(`./${name}`);',
  "new URL('./logo.ts', import.meta.url); new Worker('/worker.js');",
  "import.meta.glob('./*.ts', { query: '?raw' });",
  "declare module 'x' { const a: 1; }",
])('no import in: %s', (text) => {
  expect(importsOf(text)).toEqual([]);
});

test('a require made by createRequire is real', () => {
  expect(importsOf("const require = createRequire(import.meta.url); require('x');", 'a.mjs')).toEqual([
    'x require runtime',
  ]);
});

test('JSDoc types count in JavaScript alone', () => {
  const text = "/** @param {import('./a').A} a */\n/** @import { B } from './b' */\n/** @example import('./c') */";
  expect(importsOf(text, 'a.js')).toEqual(['./a type-query type', './b type-query type']);
  expect(importsOf(text, 'a.ts')).toEqual([]);
});

test('a declaration file imports only types', () => {
  expect(importsOf("import 'x';", 'a.d.ts')).toEqual(['x side-effect type']);
});

test('the module record and the tree give the same imports', () => {
  const statements = fc.shuffledSubarray([...FORMS.map(([text]) => text), '/* é😀 */', 'export const q = 1;'], {
    maxLength: 4,
  });
  fc.assert(
    fc.property(statements, fc.constantFrom(' ', '\n', '\r\n'), (parts, gap) => {
      const file = new SourceText('a.ts', parts.join(gap));
      const fromScan = scan(file).imports.map(([specifier, form, kind, , , start, end]) => ({
        specifier,
        form,
        kind,
        start,
        end,
      }));
      expect(importsInTree(file)).toMatchObject(fromScan);
    }),
    { seed: 3, numRuns: 400 },
  );
});

test('columns are right after non-ASCII text', () => {
  expect(factsOf("#!/usr/bin/env node\r\n/* é😀 */ import 'x';").imports[0].slice(3, 5)).toEqual([2, 11]);
});

test.each([
  ['a.js', 'export default () => <p />;'],
  ['a.cjs', 'if (done) return;\nvar await = 010;'],
  ['a.js', '// @flow\nconst a: number = 1;'],
  ['a.ts', 'await start(); const a = <number>b;'],
  ['a.d.ts', "declare module 'x' { declare const a: 1; }"],
  ['a.js', '@sealed export class A { @bound b() {} }'],
])('%s parses: %s', (path, text) => {
  expect(factsOf(text, path).problem).toBeUndefined();
});

test('a syntax error has its place', () => {
  expect(factsOf('const a = 1;\nconst é = ;').problem).toMatchObject({ kind: 'parse', line: 2, column: 11 });
  expect(factsOf('a;\n<<<<<<< HEAD\nb;\n=======\n>>>>>>> x').problem).toMatchObject({
    line: 2,
    message: expect.stringContaining('conflict'),
  });
});
