// This folder reads the parser's memory by offsets. Before changing the parser's version, see that these still pass.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { dependencies } from '../../../../package.json';
import { hasRawTransfer, PARSER_VERSION } from './arena';
import { parsePlainly } from './plain';
import { plainRecord, readRecord } from './record';
import { parseTree } from './tree';

const SAMPLES = [
  '',
  "// é 🙂\nimport a, { b as c } from './é'; import 'x\\u0041'; export * from '🙂'; export { c }; export {} from 'y';",
  "export type { A } from 'a'; export * as b from 'b'; void import('c', {}); void import(`d${1}`); import.meta.url;",
  "import { a } from 'a'; export { a }; export default () => { 'use strict'; return { a }; };",
  "const text = 'é'; class A { b() { return class { c = () => { return 'ü'; }; }; } } interface D { e(): { f: 1 } }",
  "await 1; import x from 'x';",
  'module.exports = 1;',
  'const = ;',
];
const folder = join(__dirname, '..');
const OWN = readdirSync(folder)
  .filter((name) => name.endsWith('.ts'))
  .map((name) => readFileSync(join(folder, name), 'utf8'));
const CASES = [
  ...['ts', 'tsx', 'jsx', 'dts'].flatMap((lang) => SAMPLES.map((text) => [lang, text])),
  ['jsx', 'export const a = <b c={() => { return 1; }} />;'],
  ...OWN.map((text) => ['ts', text]),
].map(([lang, text]) => ({ text, dialect: { lang, sourceType: 'unambiguous' } }));

/** As data, with each body read. */
const plain = (value) =>
  JSON.parse(
    JSON.stringify(value, (_, node) =>
      node?.type && !Object.hasOwn(node, 'body') && 'body' in node ? { ...node, body: node.body } : node,
    ),
  );

test('the installed parser is the one whose memory is known', () => {
  expect([dependencies['oxc-parser'], hasRawTransfer()]).toEqual([PARSER_VERSION, true]);
});

test("a record from memory is the parser's own", () => {
  for (const { text, dialect } of CASES) expect(readRecord(text, dialect)).toEqual(plainRecord(text, dialect));
});

test.each([false, true])("a tree from memory is the parser's own (lazy: %s)", (isLazy) => {
  for (const { text, dialect } of CASES) {
    const [ours, theirs] = [parseTree(text, dialect, isLazy), parsePlainly(text, dialect)];
    expect(plain([ours.program, ours.comments])).toEqual(plain([theirs.program, theirs.comments]));
    expect(ours.errors.map(({ message }) => message)).toEqual(theirs.errors.map(({ message }) => message));
  }
});

test('a lazy tree leaves its bodies for later, and still has them after other files were parsed', () => {
  const dialect = { lang: 'ts', sourceType: 'module' };
  const text = 'class A { b = 1 } interface C { d: 1 } function e() { f(); }';
  const { program } = parseTree(text, dialect, true);
  expect(program.body.map(({ body }) => Object.hasOwn(body, 'body'))).toEqual([false, false, false]);
  readRecord(OWN[0], dialect);
  parseTree(OWN[1], dialect, true);
  expect(plain(program)).toEqual(plain(parsePlainly(text, dialect).program));
});
