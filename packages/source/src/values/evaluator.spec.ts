import { type Files, workspaceOf } from '@nx-strata/testing';
import { Evaluator, optionsOf, plainOf, textsOf, valueAt, workspacePathOf } from '.';

function open(files: Files) {
  const { sources } = workspaceOf(files).graph;
  return { sources, evaluator: new Evaluator(sources) };
}
const valueOf = (text: string, others: Files = {}) =>
  open({ 'app/config.ts': text, ...others }).evaluator.exported('app/config.ts');

describe('Evaluator', () => {
  it.each([
    ['const a = { x: 1 }; export default { ...a, y: [2, ...[3]] } satisfies object', { x: 1, y: [2, 3] }],
    ['const n = "a"; module.exports = { [`${n}-b`]: n + 1 }', { 'a-b': 'a1' }],
    ['exports.a = 1; module.exports.b = 2', { a: 1, b: 2 }],
    ['export = { a: 1 }', { a: 1 }],
    ['export default String.raw`^a\\.${1}`', '^a\\.1'],
    ['const { a, b = 2, ...c } = { a: 1, d: 4 }; export default [a, b, c]', [1, 2, { d: 4 }]],
    ['export default make("a"); function make(n, m = n) { if (!n) return 0; return { n, m }; }', { n: 'a', m: 'a' }],
    ['export default Object.fromEntries(["a", "", "b"].filter(Boolean).map((n, i) => [n, i]))', { a: 0, b: 1 }],
    ['const o = {}; for (const [k, v] of Object.entries({ a: 1 })) o[k] = v; export default o', { a: 1 }],
    ['const l = []; for (const k in { a: 1 }) l.push(k.toUpperCase()); export default l', ['A']],
    ['export default ["a"].reduce((all, n) => ({ ...all, [n]: 1 }), {})', { a: 1 }],
    ['enum E { A = "a" } class C { static b = "b" } export default [E.A, C.b]', ['a', 'b']],
    ['let r; switch ("b") { case "a": r = 1; break; case "b": case "c": r = 2; break; } export default r', 2],
    [
      'import { merge } from "webpack-merge"; export default merge({ a: { b: [1] } }, { a: { b: [2] } })',
      { a: { b: [1, 2] } },
    ],
  ])('reads %s', (text, expected) => {
    expect(plainOf(valueOf(text))).toEqual(expected);
  });

  it('follows imports, barrels, require and JSON, and keeps the place of each value', () => {
    const value = valueOf(
      'import { a } from "../lib"; import p from "./p.json"; export default { a, p: p.v, c: require("./c").c }',
      {
        'lib/index.ts': 'export * from "./index"; export * from "./a";',
        'lib/a.ts': '\nexport const a = "A";',
        'app/p.json': '{\n  // why\n  "v": 1 }',
        'app/c.js': 'module.exports = { c: true };',
      },
    );
    expect(plainOf(value)).toEqual({ a: 'A', p: 1, c: true });
    expect(valueAt(value, 'a')!.at).toMatchObject({ file: 'lib/a.ts', line: 2, column: 18 });
    expect(valueAt(value, 'p')!.at).toMatchObject({ file: 'app/p.json', line: 3, column: 8 });
  });

  it.each([
    'require("path").join(__dirname, "src", "a.ts")',
    'require("node:path").resolve(import.meta.dirname, "../app/src/a.ts")',
    'require("url").fileURLToPath(new URL("./src/a.ts", import.meta.url))',
    'require("path").resolve("src/a.ts")',
    'require.resolve("./src/a")',
  ])('finds the file of %s', (expression) => {
    const [text] = textsOf(valueOf(`export default ${expression}`, { 'app/src/a.ts': '' }));
    expect(workspacePathOf(text!, 'app')).toBe('app/src/a.ts');
  });

  it('keeps every value that the environment may choose, and the known parts of a string', () => {
    const value = valueOf(`const c = { a: process.env.CI ? 'x' : 'y', b: 'b', url: \`cart@\${process.env.CDN}\` };
      if (process.env.CI) c.b = 'c';
      export default c;`);
    expect([textsOf(valueAt(value, 'a')), textsOf(valueAt(value, 'b'))].join(' ')).toBe('x,y b,c');
    expect(valueAt(value, 'url')).toMatchObject({ parts: ['cart@', { path: ['process', 'env', 'CDN'] }] });
  });

  it('sees through defineConfig and functions, and finds calls inside callbacks', () => {
    const { evaluator, sources } = open({
      'a.js': `import { defineConfig, Plugin as P } from 'tool';
        export default defineConfig(async ({ mode }) => [{ mode, setup(c) { c.plugins.push(new P({ n: 1 })); } }]);
        1 + 2;`,
    });
    expect(evaluator.configs(evaluator.exported('a.js')).map(({ type }) => type)).toEqual(['object']);
    evaluator.explore('a.js');
    expect(plainOf(evaluator.calls.find(({ name }) => name === 'Plugin')!.args[0])).toEqual({ n: 1 });
    const file = sources.parse('a.js')!;
    const last = file.program.body.at(-1)!;
    expect(last.type === 'ExpressionStatement' && plainOf(evaluator.expression(file, last.expression))).toBe(3);
  });

  it.each([
    'const f = () => [f(), f(), f()]; export default f()',
    'while (true) {} const a = {}; a.a = a; export default a',
    `let a = [1]; ${'a = [...a, ...a];'.repeat(60)} export default a`,
    `let a = [1]; ${'a = [a, a];'.repeat(60)} export default a`,
    `let a = 'x'; ${'a = a + a;'.repeat(60)} export default a`,
    `const f0 = () => 1; ${Array.from({ length: 40 }, (_, i) => `const f${i + 1} = () => [f${i}(), f${i}()];`).join('')} export default f40()`,
    'import a from "./config"; export default [a]',
  ])('ends on a value without end (%#)', (text) => {
    let unknowns = 0;
    const value = valueOf(text);
    plainOf(value, () => unknowns++);
    expect(unknowns > 0 || optionsOf(value).length === 0).toBe(true);
  });
});
