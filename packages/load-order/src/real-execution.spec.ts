// Generates programs with cycles, loads every file of each in Node, and compares with what is reported.
import { findingsOf, type Files, scaffold, tempWorkspace } from '@nx-strata/testing';
import fc from 'fast-check';
import { execFileSync } from 'node:child_process';
import ts from 'typescript';

const SEED = 1;
const PROGRAMS = 50;

/** `see` throws on undefined, so that a silent failure shows too. `#` is the number of a file. */
const USES = [
  'see(c#)',
  'see(v#)',
  'see(K#)',
  'see(f#)',
  'f#()',
  'g#()',
  'new K#()',
  'K#.make()',
  'new K#().method()',
  '[1].map(() => see(c#))',
  '(() => see(K#))()',
  'now(() => see(c#))',
  'later(() => see(c#))',
  '[].map(() => see(c#))',
  '[1].map((c#) => see(c#))',
  '(globalThis.never && see(c#))',
];
const ROUTES = ['direct', 'direct', 'barrel', 'namespace'] as const;

const use = fc.record({ form: fc.constantFrom(...USES), to: fc.nat(5), route: fc.constantFrom(...ROUTES) });
const maybe = (freq: number) => fc.option(use, { nil: undefined, freq });
const rarely = fc.oneof({ arbitrary: fc.constant(undefined), weight: 5 }, { arbitrary: use, weight: 1 });
const file = fc.record({
  top: rarely,
  staticField: rarely,
  base: rarely,
  inFunction: maybe(2),
  inArrow: maybe(2),
  field: rarely,
  staticMethod: rarely,
  method: maybe(4),
  order: fc.shuffledSubarray([0, 1, 2, 3, 4, 5], { minLength: 6 }),
  importsAt: fc.constantFrom(0, 0, 0, 2, 4),
  star: fc.boolean(),
  rank: fc.nat(100),
});
const program = fc.array(file, { minLength: 2, maxLength: 6 });

type Program = typeof program extends fc.Arbitrary<infer Value> ? Value : never;
type Use = Program[number]['top'];
type Style = 'esm' | 'compiled' | 'handwritten';

function write(files: Program, style: Style): Record<string, string> {
  const isHandwritten = style === 'handwritten';
  const texts = files.map((parts, own) => {
    const imports = new Set<string>();
    const spell = (one: Use, form = one?.form): string => {
      const to = one && one.to % files.length;
      if (!one || !form || to === own) return form === 'K#' ? 'Object' : 'see(1)';
      const from = `./${one.route === 'barrel' && !isHandwritten ? 'index' : `m${to}`}.js`;
      const name = `${/([cvKfg])#/.exec(form)![1]}${to}`;
      const isWhole = one.route === 'namespace' && !form.includes('(c#) =>');
      if (isWhole)
        imports.add(isHandwritten ? `const n${to} = require('${from}');` : `import * as n${to} from '${from}';`);
      else if (![...imports].some((line) => line.includes(`{ ${name} }`))) {
        imports.add(
          isHandwritten
            ? `const { ${name} } = require('${from}'); see(${name});`
            : `import { ${name} } from '${from}';`,
        );
      }
      return form.replace(/([cvKfg])#/g, isWhole ? `n${to}.${name}` : name);
    };
    const exported = (name: string, declaration: string): string =>
      isHandwritten ? `${declaration} exports.${name}${own} = ${name}${own};` : `export ${declaration}`;
    const statements = [
      exported('c', `const c${own} = {};`),
      exported('v', `var v${own} = {};`),
      exported('f', `function f${own}() { ${spell(parts.inFunction)}; }`),
      exported('g', `const g${own} = () => ${spell(parts.inArrow)};`),
      exported(
        'K',
        `class K${own} extends ${spell(parts.base, 'K#')} { static s = ${spell(parts.staticField)}; field = ${spell(parts.field)};` +
          ` static make() { ${spell(parts.staticMethod)}; } method() { ${spell(parts.method)}; } }`,
      ),
      `${spell(parts.top)};`,
    ];
    const lines = parts.order.map((at) => statements[at]!);
    // In CommonJS, a use above its own import is a mistake that needs no cycle.
    const firstUse = style === 'esm' ? Infinity : parts.order.findIndex((at) => at >= 4);
    lines.splice(isHandwritten ? 0 : Math.min(parts.importsAt, firstUse), 0, ...imports);
    return [
      `m${own}`,
      ['function now(run) { return run(); }', 'function later(run) { return run; }', ...lines].join('\n'),
    ];
  });
  const barrel = [...files.entries()]
    .sort(([, a], [, b]) => a.rank - b.rank)
    .map(([n, { star }]) => `export ${star ? '*' : `{ c${n}, v${n}, f${n}, g${n}, K${n} }`} from './m${n}.js';`);
  return Object.fromEntries(isHandwritten ? texts : [...texts, ['index', barrel.join('\n')]]);
}

function toCommonJs(sources: Record<string, string>): Files {
  const options = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    noLib: true,
    noResolve: true,
    noCheck: true,
    types: [],
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => sources[path];
  const output: Files = {};
  ts.createProgram(Object.keys(sources), options, host).emit(undefined, (path, text) => void (output[path] = text));
  return output;
}

/** Prints the files that fail when each is loaded first, in a fresh module graph. */
const RUNNER = `
  const [fs, path, vm] = [require('fs'), require('path'), require('vm')];
  globalThis.see = (value) => { if (value === undefined) throw new Error('undefined'); };
  async function importFresh(entry) {
    const modules = new Map();
    const load = (file) => modules.get(file) ?? modules.set(file, new vm.SourceTextModule(fs.readFileSync(file, 'utf8'))).get(file);
    await load(entry).link((specifier) => load(path.join(path.dirname(entry), specifier)));
    await load(entry).evaluate();
  }
  function requireFresh(entry) {
    for (const key of Object.keys(require.cache)) delete require.cache[key];
    require(path.resolve(entry.replace(/ts$/, 'js')));
  }
  (async () => {
    const failed = [];
    for (const entry of process.argv.slice(2)) {
      try { await (process.argv[1] === 'esm' ? importFresh : requireFresh)(entry); } catch { failed.push(entry); }
    }
    console.log(JSON.stringify(failed));
  })();`;

describe.each<Style>(['esm', 'compiled', 'handwritten'])('against Node, for %s modules', (style) => {
  it('reports exactly the entries that fail', () => {
    const sources: Record<string, string> = {};
    fc.sample(program, { seed: SEED, numRuns: PROGRAMS }).forEach((files, number) => {
      for (const [name, text] of Object.entries(write(files, style)))
        sources[`p${number}/${name}.${style === 'compiled' ? 'ts' : 'js'}`] = text;
    });
    const module = style === 'esm' ? 'esnext' : 'commonjs';
    const files: Files = { ...scaffold('', { module }), 'strata.json': { entries: ['**/*'] }, ...sources };
    const reported = new Set(findingsOf(files, 'load-order').flatMap(({ entries }) => entries));

    const built = tempWorkspace(style === 'compiled' ? toCommonJs(sources) : sources);
    const args = ['--experimental-vm-modules', '--no-warnings', '-e', RUNNER, style, ...Object.keys(sources)];
    const failed: string[] = JSON.parse(execFileSync(process.execPath, args, { cwd: built, encoding: 'utf8' }));

    const withProgram = (entry: string) =>
      [
        entry,
        ...Object.entries(sources).flatMap(([path, text]) =>
          path.split('/')[0] === entry.split('/')[0] ? `--- ${path}\n${text}` : [],
        ),
      ].join('\n');
    expect(
      [...reported]
        .filter((entry) => !failed.includes(entry))
        .map(withProgram)
        .slice(0, 1),
    ).toEqual([]);
    expect(failed.length).toBeGreaterThan(PROGRAMS / 2);
    expect(
      failed
        .filter((entry) => !reported.has(entry))
        .map(withProgram)
        .slice(0, 1),
    ).toEqual([]);
  });
});
