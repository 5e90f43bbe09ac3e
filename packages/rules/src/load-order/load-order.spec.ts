import { checkFiles, type Files, findingsOf, scaffold } from '@nx-strata/testing';

const RULES = ['load-order', 'load-order-risk'];
const APP = 'apps/shop/src';

/** Loading shape.ts first throws, and loading circle.ts first works. */
const shapes = (folder = APP): Files => ({
  [`${folder}/shape.ts`]:
    "import { Circle } from './circle';\nexport class Shape { static unit() { return new Circle(); } }",
  [`${folder}/circle.ts`]: "import { Shape } from './shape';\nexport class Circle extends Shape {}",
});
const app = (files: Files, compiler = {}): Files => ({ ...scaffold('apps/shop', compiler), ...shapes(), ...files });
const entriesOf = (files: Files) => findingsOf(files, 'load-order').flatMap(({ entries }) => entries);
const inFolder = (files: Record<string, string>, compiler = {}, entries = ['**/*']) =>
  findingsOf({ ...scaffold('', compiler), 'strata.json': { entries }, ...files }, 'load-order');

describe('a finding', () => {
  it('gives the entry, the chain, the read and what happens', () => {
    const [finding, ...others] = findingsOf(app({ [`${APP}/main.ts`]: "import './shape';" }), ...RULES);
    expect(others).toEqual([]);
    expect(finding).toMatchObject({
      rule: 'load-order',
      kind: 'throws',
      severity: 'error',
      message: 'Shape is used before it is initialised',
      file: `${APP}/circle.ts`,
      line: 2,
      column: 29,
      length: 5,
      entries: [`${APP}/main.ts`],
      projects: ['shop'],
    });
    expect(finding!.path.map(({ file, line }) => `${file.slice(APP.length + 1)}:${line}`)).toEqual([
      'main.ts:1',
      'shape.ts:1',
      'circle.ts:2',
    ]);
    expect(finding!.details![0]).toContain(`Loading ${APP}/main.ts throws a ReferenceError`);
    expect(finding!.suggestions[0]).toMatchObject({
      kind: 'extract-file',
      message: expect.stringContaining('Shape.unit()'),
    });
  });

  it('is a risk when only a file that is no entry would trigger it', () => {
    expect(findingsOf(app({ [`${APP}/main.ts`]: "import './circle';\nimport './shape';" }), ...RULES)).toMatchObject([
      { rule: 'load-order-risk', severity: 'warn', entries: [`${APP}/shape.ts`] },
    ]);
  });

  it('belongs to the project of every entry and of every step', () => {
    const files = {
      ...scaffold('apps/shop apps/admin apps/other libs/kit libs/geometry'),
      ...shapes('libs/geometry/src'),
      'libs/geometry/src/index.ts': "export * from './shape';",
      'libs/kit/src/index.ts': "export * from '@acme/geometry';",
      'apps/shop/src/main.ts': "import '@acme/kit';",
      'apps/admin/src/main.ts': "import '@acme/geometry';",
      'apps/other/src/main.ts': '',
    };
    expect(findingsOf(files, 'load-order')).toMatchObject([{ projects: ['admin', 'geometry', 'kit', 'shop'] }]);
  });

  it('shows the product before its tests, and counts the entries at every door once', () => {
    const files = {
      ...scaffold('apps/admin apps/shop libs/geometry'),
      'libs/geometry/src/shape.ts': "import './circle';\nexport class Shape {}",
      'libs/geometry/src/circle.ts':
        "import './index';\nimport { Shape } from './shape';\nclass Circle extends Shape {}",
      'libs/geometry/src/index.ts': "import './shape';",
      'apps/admin/src/a.spec.ts': "import '@acme/geometry';",
      'apps/shop/src/main.ts': "import('@acme/geometry');\nimport('../../../libs/geometry/src/shape');",
    };
    const [finding, ...others] = findingsOf(files, 'load-order');
    expect(others).toEqual([]);
    expect(finding).toMatchObject({
      entries: ['apps/admin/src/a.spec.ts', 'apps/shop/src/main.ts', 'libs/geometry/src/index.ts'],
      projects: ['admin', 'geometry', 'shop'],
    });
    expect(finding!.path[0]!.file).toBe('apps/shop/src/main.ts');
    expect(finding!.details![1]).toBe(
      'It also happens from 2 other entry points: libs/geometry/src/index.ts and apps/admin/src/a.spec.ts.',
    );
  });

  it('is excused by a comment on the import', () => {
    const circle =
      "// strata-ignore load-order -- known\nimport { Shape } from './shape';\nexport class Circle extends Shape {}";
    const files = app({ [`${APP}/main.ts`]: "import './shape';", [`${APP}/circle.ts`]: circle });
    expect(findingsOf(files, ...RULES, 'stale-exception')).toEqual([]);
  });

  it('says when a bundler may hide the crash', () => {
    const files = app({ [`${APP}/main.ts`]: "import './shape';", 'apps/shop/package.json': { sideEffects: false } });
    expect(findingsOf(files, 'load-order')[0]!.details!.at(-1)).toContain(
      '"sideEffects": false in apps/shop/package.json',
    );
  });

  it('follows an endless recursion from a file outside the cycle', () => {
    const [finding] = inFolder({
      'main.ts': "import { start } from './start';\nstart();",
      'start.ts': "import { ping } from './ping';\nexport const start = () => ping();",
      'ping.ts': "import { pong } from './pong';\nexport function ping() { pong(); }",
      'pong.ts': "import { ping } from './ping';\nexport function pong() { ping(); }",
    });
    expect(finding).toMatchObject({ kind: 'recursion', file: 'pong.ts', line: 2, length: 4, entries: ['main.ts'] });
    expect(finding!.path.map(({ note }) => note)).toEqual([
      'calls start',
      'calls ping',
      'calls pong',
      'calls ping again',
    ]);
  });
});

describe('entry points', () => {
  const start = "import './shape';";
  const project = (options: object) => ({ name: 'shop', projectType: 'application', targets: { build: { options } } });

  it.each<[string, Files]>([
    ['a target', { 'apps/shop/project.json': project({ browser: `${APP}/start.ts` }) }],
    ['a page', { 'apps/shop/index.html': '<script type="module" src="/src/start.ts"></script>' }],
    [
      'webpack',
      {
        'apps/shop/webpack.config.js':
          "module.exports = () => ({ entry: require('path').join(__dirname, 'src/start') });",
      },
    ],
    [
      "Nx's webpack plugin",
      {
        'apps/shop/webpack.config.js':
          "module.exports = { plugins: [new NxAppWebpackPlugin({ main: './src/start.ts' })] };",
      },
    ],
    [
      'vite',
      {
        'apps/shop/vite.config.ts':
          "import { defineConfig } from 'vite';\nexport default defineConfig({ build: { lib: { entry: 'src/start.ts' } } });",
      },
    ],
    [
      'a manifest',
      { 'apps/shop/package.json': { name: 'shop', exports: { './start': { import: './src/start.ts' } } } },
    ],
    ['a worker', { [`${APP}/main.ts`]: "new Worker(new URL('./start.ts', import.meta.url));" }],
    [
      'an expose',
      {
        'apps/shop/module-federation.config.ts':
          "export default { name: 'shop', exposes: { './Start': './src/start.ts' } };",
      },
    ],
    ['the config', { 'strata.json': { entries: ['**/start.ts'] } }],
  ])('are found in %s', (_, files) => {
    expect(entriesOf(app({ [`${APP}/start.ts`]: start, ...files }))).toEqual([`${APP}/start.ts`]);
  });

  it('are found in a repository with no projects', () => {
    expect(entriesOf({ ...shapes('src'), 'src/main.ts': start })).toEqual(['src/main.ts']);
  });

  it('must each match a file, when the config names them', () => {
    expect(() => checkFiles({ 'main.ts': '', 'strata.json': { entries: ['mian.ts'] } })).toThrow(
      /strata.json:3:5: The entry "mian.ts" matches no source file. Did you mean "main.ts"/,
    );
  });

  it('can be taken away by the config', () => {
    expect(entriesOf(app({ [`${APP}/main.ts`]: start, 'strata.json': { entries: ['!**/main.ts'] } }))).toEqual([]);
  });

  it('load a lazy import after their static ones', () => {
    expect(entriesOf(app({ [`${APP}/main.ts`]: "import('./shape');" }))).toEqual([`${APP}/main.ts`]);
    expect(entriesOf(app({ [`${APP}/main.ts`]: "import('./shape');\nimport './circle';" }))).toEqual([]);
  });

  it('do not enter through an import that the compiler erases', () => {
    expect(
      entriesOf(app({ [`${APP}/main.ts`]: "import { Shape } from './shape';\nimport './circle';\nlet a: Shape;" })),
    ).toEqual([]);
  });

  it.each([
    ["export * from './circle';\nexport * from './shape';", []],
    ["export { Circle } from './circle';\nexport * from './shape';", []],
    ["export * from './shape';\nexport * from './circle';", ['main.ts']],
    ["export { Round } from './circle';\nexport * from './shape';", ['main.ts']],
  ])('enter by the first line of a barrel that is not erased: %s', (barrel, entries) => {
    const files = shapes('.');
    const circle = `${files['./circle.ts']}\nexport interface Round {}`;
    const all = { ...files, './circle.ts': circle, 'index.ts': barrel, 'main.ts': "import './index';" };
    expect(inFolder(all, {}, ['main.ts']).flatMap((finding) => finding.entries)).toEqual(entries);
  });

  it('enter through a cycle of their own in the order of that cycle', () => {
    const files = app({
      [`${APP}/a.spec.ts`]: "import './a';",
      [`${APP}/b.spec.ts`]: "import './b';",
      [`${APP}/a.ts`]: "import './b';\nimport './circle';",
      [`${APP}/b.ts`]: "import './a';\nimport './shape';",
    });
    expect(entriesOf(files)).toEqual([`${APP}/a.spec.ts`]);
  });

  it.each([
    "{ core: './src/circle.ts', mid: { import: './src/none.ts', dependOn: 'core' }, extra: { import: './src/main.ts', dependOn: ['mid'] } }",
    "['./src/circle.ts', './src/main.ts']",
  ])('start with what webpack loads before them: %s', (entry) => {
    expect(
      entriesOf(
        app({ [`${APP}/main.ts`]: start, 'apps/shop/webpack.config.js': `export default { entry: ${entry} };` }),
      ),
    ).toEqual([]);
  });

  it("respect a test's setup files and mocks", () => {
    const test = { [`${APP}/a.spec.ts`]: start };
    const config = "export default { setupFilesAfterEnv: ['<rootDir>/src/circle.ts'] };";
    expect(entriesOf(app(test))).toEqual([`${APP}/a.spec.ts`]);
    expect(entriesOf(app({ ...test, 'apps/shop/jest.config.ts': config }))).toEqual([]);
    expect(entriesOf(app({ [`${APP}/a.spec.ts`]: `${start}\njest.mock('./circle', () => ({}));` }))).toEqual([]);
  });

  it('may have loaded the file behind a barrel already', () => {
    const findings = inFolder({
      'index.ts': "export * from './badge';\nexport * from './palette';",
      'badge.ts': "import { palette } from './index';\nexport const color = palette.accent;",
      'palette.ts': 'export const palette = {};',
      'early.ts': "import './palette';\nimport './index';",
      'late.ts': "import './index';\nimport './palette';",
    });
    expect(findings).toMatchObject([{ entries: ['index.ts', 'late.ts'] }]);
  });
});

describe('module formats', () => {
  const pair = (extension: string) => ({
    [`a.${extension}`]: "import './b';\nexport const a = 1;",
    [`b.${extension}`]: "import { a } from './a';\nexport const b = a;",
  });

  it.each([
    ['esnext', 'module', 'throws'],
    ['commonjs', 'module', 'undefined'],
    ['nodenext', 'module', 'throws'],
    ['nodenext', 'commonjs', 'undefined'],
  ])('follow the compiler (%s) and the manifest (%s)', (module, type, kind) => {
    expect(inFolder({ ...pair('ts'), 'package.json': JSON.stringify({ type }) }, { module })).toMatchObject([{ kind }]);
  });

  it('can be set for tests alone', () => {
    const files = {
      ...pair('ts'),
      'a.spec.ts': "import './a';",
      'strata.json': '{ "moduleFormat": { "tests": "commonjs" } }',
    };
    expect(inFolder(files)).toMatchObject([{ kind: 'undefined', entries: ['a.spec.ts'] }]);
  });

  it.each([
    ["const { a } = require('./a');\nmodule.exports = () => a;", 'exports.a = 1;', 'undefined'],
    ["const { A } = require('./a');\nclass B extends A {}", 'module.exports = { A: class {} };', 'throws'],
    ["const A = require('./a');\nnew A();", 'module.exports = class {};', 'throws'],
    ["const a = require('./a');\nexports.b = () => a.a;", 'exports.a = 1;', undefined],
    ["const a = require('./a');", 'module.exports = 1;', undefined],
    ["exports.b = () => require('./a').a;", 'exports.a = 1;', undefined],
    ["const get = () => require('./a').a;\nexports.b = get();", 'exports.a = 1;', 'undefined'],
  ])('know what require gives: %j before %j', (user, rest, kind) => {
    const findings = inFolder(
      { 'a.cjs': `require('./b.cjs');\n${rest}`, 'b.cjs': user.replace('./a', './a.cjs') },
      {},
      ['a.cjs'],
    );
    expect(findings.map((finding) => finding.kind)).toEqual(kind ? [kind] : []);
  });

  it("know that CommonJS's export * copies only the names that are there", () => {
    const files = {
      'inner.ts': "export * from './user';\nexport * from './value';",
      'user.ts': "import './outer';",
      'outer.ts': "export * from './inner';",
      'value.ts': "import './user';\nexport const value = 1;",
      'last.ts': "import './inner';\nimport { value } from './outer';\nexport const last = value;",
    };
    files['inner.ts'] += "\nimport './last';";
    expect(inFolder(files, { module: 'commonjs' }, ['inner.ts'])[0]!.details![0]).toContain(
      'outer.ts copied the exports of inner.ts',
    );
  });

  it('leave out the metadata that Angular compiles away', () => {
    const files = {
      'a.ts': "import { Injectable } from '@angular/core';\n@Injectable() class A { constructor(b: B) {} }\nclass B {}",
    };
    const manifest = JSON.stringify({ devDependencies: { '@angular/compiler-cli': '*' } });
    expect(inFolder(files, { emitDecoratorMetadata: true })).toHaveLength(1);
    expect(inFolder({ ...files, 'package.json': manifest }, { emitDecoratorMetadata: true })).toEqual([]);
  });
});

it('reads on past an expression that is too long to follow', () => {
  const files = {
    'a.ts': "import './b';\nexport const a = 1;",
    'b.ts': `import { a } from './a';\nconst text = ${Array(500).fill("'x'").join(' + ')};\nexport const b = a;`,
  };
  expect(inFolder(files)).toMatchObject([{ line: 3, entries: ['a.ts'] }]);
});

it('handles a long ring that many tests enter', () => {
  const size = 1500;
  const files: Files = { ...scaffold(), 'f0.js': "import './f1.js';\nexport class Base {}" };
  for (let n = 1; n < size; n++) files[`f${n}.js`] = `import './f${n + 1}.js';`;
  files[`f${size}.js`] = "import { Base } from './f0.js';\nclass Last extends Base {}";
  for (let n = 0; n < size; n += 5) files[`t${n}.spec.js`] = `import './f${n}.js';`;
  const [finding, ...others] = findingsOf(files, ...RULES);
  expect([finding!.entries, finding!.path.length, others]).toEqual([['t0.spec.js'], size + 2, []]);
});
