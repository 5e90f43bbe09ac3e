import { edgesOf, findingsOf, scaffold, tempWorkspace, workspaceOf } from '@nx-strata/testing';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

const empty = (...paths) => Object.fromEntries(paths.map((path) => [path, 'export {};']));
const resolve = (files, importer, specifier) =>
  workspaceOf({ ...empty(importer), ...files }).graph.sources.resolve(specifier, importer);

test.each([
  ['./b', ['b.js', 'b.ts', 'b/index.ts'], 'b.ts'],
  ['./b/', ['b.ts', 'b/index.ts'], 'b/index.ts'],
  ['.', ['index.tsx'], 'index.tsx'],
  ['./b.js', ['b.js', 'b.tsx'], 'b.tsx'],
  ['./b.cjs', ['b.cts'], 'b.cts'],
  ['./b', ['b.d.ts', 'b.js'], 'b.js'],
  ['./b.component', ['b.component.ts', 'b.component.html'], 'b.component.ts'],
  ['./b.css', ['b.css.ts'], 'b.css.ts'],
  ['./b.css', ['b.css', 'b.css.d.ts'], 'b.css'],
  ['./b', ['b.ios.tsx'], 'b.ios.tsx'],
  ['./b', ['b.scss'], 'b.scss'],
  ['worker-loader!./b?inline', ['b.ts'], 'b.ts'],
  ['./dist/esm/b.js', ['src/b.ts'], 'src/b.ts'],
])('%s among %j is %s', (specifier, paths, expected) => {
  expect(resolve(empty(...paths), 'a.ts', specifier).path).toBe(expected);
});

describe('tsconfig', () => {
  const withOptions = (compilerOptions, rest = {}) => ({ compilerOptions, ...rest });

  test('the longest alias wins, and its targets are tried in turn', () => {
    const paths = { '@/*': ['./src/*'], '@/ui/*': ['./gone/*', './kit/*'] };
    expect(resolve({ ...scaffold('', { paths }), ...empty('src/ui/b.ts', 'kit/b.ts') }, 'a.ts', '@/ui/b').path).toBe(
      'kit/b.ts',
    );
  });

  test("inherited paths start from their own file, or from a child's baseUrl", () => {
    const base = { 'config/base.json': withOptions({ paths: { x: ['./x.ts'] } }), ...empty('config/x.ts', 'app/x.ts') };
    expect(resolve({ ...base, 'app/tsconfig.json': { extends: '../config/base' } }, 'app/a.ts', 'x').path).toBe(
      'config/x.ts',
    );
    const child = withOptions({ baseUrl: '.' }, { extends: ['../config/base.json'] });
    expect(resolve({ ...base, 'app/tsconfig.json': child }, 'app/a.ts', 'x').path).toBe('app/x.ts');
  });

  test('${configDir}, from a base in a workspace package that is not linked', () => {
    const files = {
      'package.json': { workspaces: ['tools/*'] },
      'tools/config/package.json': { name: '@acme/config' },
      'tools/config/base.json': withOptions({ paths: { '~/*': ['${configDir}/src/*'] } }),
      'app/tsconfig.json': { extends: '@acme/config/base.json' },
      ...empty('app/src/b.ts'),
    };
    expect(resolve(files, 'app/src/a.ts', '~/b').path).toBe('app/src/b.ts');
  });

  test('a base in node_modules', () => {
    const files = {
      'node_modules/preset/tsconfig.json': withOptions({ verbatimModuleSyntax: true }),
      'tsconfig.json': { extends: 'preset' },
    };
    expect(edgesOf({ ...files, 'a.ts': "import { B } from './b';", ...empty('b.ts') })).toEqual([
      'a.ts -> b.ts runtime',
    ]);
  });

  test('each file takes the referenced config that lists it, and an Angular app the one that starts it', () => {
    const { sources } = workspaceOf({
      'app/tsconfig.json': {
        files: [],
        references: ['editor', 'app', 'spec'].map((name) => ({ path: `./tsconfig.${name}.json` })),
      },
      'app/tsconfig.editor.json': { include: ['src/**/*.ts'] },
      'app/tsconfig.app.json': withOptions({ module: 'ES2022' }, { files: ['src/main.ts'] }),
      'app/tsconfig.spec.json': withOptions(
        { module: 'CommonJS' },
        { files: ['src/setup.ts'], include: ['src/**/*.spec.ts'] },
      ),
    }).graph;
    const formats = ['main.ts', 'deep/a.ts', 'deep/a.spec.ts'].map(
      (path) => sources.compilerOptions(`app/src/${path}`).module,
    );
    expect(formats).toEqual(['es2022', 'es2022', 'commonjs']);
  });

  test('baseUrl, rootDirs, moduleSuffixes and jsconfig.json', () => {
    expect(
      resolve({ 'jsconfig.json': withOptions({ baseUrl: 'src' }), ...empty('src/ui/b.js') }, 'a.js', 'ui/b').path,
    ).toBe('src/ui/b.js');
    expect(
      resolve({ ...scaffold('', { rootDirs: ['src', 'gen'] }), ...empty('gen/b.ts') }, 'src/a.ts', './b').path,
    ).toBe('gen/b.ts');
    expect(
      resolve({ ...scaffold('', { moduleSuffixes: ['.tv', ''] }), ...empty('b.ts', 'b.tv.ts') }, 'a.ts', './b').path,
    ).toBe('b.tv.ts');
  });

  test('an alias for built output leads to the source, and a catch-all leaves packages alone', () => {
    const files = {
      ...scaffold('', { paths: { ui: ['./dist/libs/ui'], '*': ['./types/*'] } }),
      ...empty('libs/ui/src/index.ts'),
    };
    expect(resolve(files, 'a.ts', 'ui').path).toBe('libs/ui/src/index.ts');
    expect(resolve(files, 'a.ts', 'rxjs/operators')).toEqual({ package: 'rxjs' });
  });
});

test.each([
  [{ extends: './.svelte-kit/tsconfig.json' }, '$lib/b', 'src/lib/b.ts'],
  [{ extends: './.nuxt/tsconfig.json' }, '~/b', 'b.ts'],
  [{ files: [], references: [{ path: './.nuxt/tsconfig.app.json' }] }, '~/b', 'app/b.ts'],
])('a config that a framework has yet to generate: %j', (tsconfig, specifier, target) => {
  const files = {
    'web/tsconfig.json': tsconfig,
    'web/a.ts': `import '${specifier}'; import './$types';`,
    ...empty(`web/${target}`),
  };
  expect(edgesOf(files)).toEqual([`web/a.ts -> web/${target} runtime`]);
  expect(findingsOf(files)).toEqual([]);
});

test("an alias for a library's installed copy still leads to its source", () => {
  const files = {
    ...scaffold('libs/ui'),
    'app/tsconfig.json': { compilerOptions: { paths: { '@acme/ui': ['../node_modules/@acme/ui'] } } },
  };
  expect(resolve({ ...files, ...empty('libs/ui/src/index.ts') }, 'app/a.ts', '@acme/ui').path).toBe(
    'libs/ui/src/index.ts',
  );
});

describe('workspace packages', () => {
  const kit = (manifest, ...paths) => ({
    'pnpm-workspace.yaml': "packages:\n  - 'packages/*' # all\n",
    'packages/kit/package.json': { name: 'kit', version: '2.0.0', ...manifest },
    ...empty(...paths.map((path) => `packages/kit/${path}`)),
  });

  test.each([
    ['unbuilt main', { main: 'lib/index.cjs.js' }, ['src/index.ts'], 'kit', 'src/index.ts'],
    ['committed output', { main: 'dist/index.js' }, ['dist/index.js', 'src/index.ts'], 'kit', 'src/index.ts'],
    ['source in lib', { main: 'lib/kit.js', types: 'kit.d.ts' }, ['lib/kit.js', 'kit.d.ts'], 'kit', 'lib/kit.js'],
    ['a bundle', { exports: './dist/kit.min.js' }, ['src/index.tsx'], 'kit', 'src/index.tsx'],
    ['a pattern', { exports: { './*': { import: './dist/esm/*.mjs' } } }, ['src/a/b.ts'], 'kit/a/b', 'src/a/b.ts'],
    [
      'a source condition',
      { exports: { './a': { dev: './code/a.ts', default: './out/x.js' } } },
      ['code/a.ts'],
      'kit/a',
      'code/a.ts',
    ],
    ['no exports', {}, ['src/dates.ts'], 'kit/dates', 'src/dates.ts'],
  ])('%s', (_, manifest, paths, specifier, expected) => {
    expect(resolve(kit(manifest, ...paths), 'a.ts', specifier)).toEqual({
      path: `packages/kit/${expected}`,
      route: 'package',
    });
  });

  test("conditions follow the importer's tsconfig and syntax", () => {
    const files = kit({ exports: { custom: './c.ts', require: './r.ts', import: './i.ts' } }, 'c.ts', 'r.ts', 'i.ts');
    const targets = (more) =>
      edgesOf({ ...files, ...more, 'a.ts': "import 'kit'; require('kit');" }).map((edge) => edge.slice(21, 25));
    expect(targets({})).toEqual(['i.ts', 'r.ts']);
    expect(targets(scaffold('', { customConditions: ['custom'] }))).toEqual(['c.ts', 'c.ts']);
  });

  test('a subpath past the exports is found, and marked', () => {
    expect(resolve(kit({ exports: './src/index.ts' }, 'src/b.ts'), 'a.ts', 'kit/src/b').route).toBe('unexported');
  });

  test('a range that the workspace cannot meet comes from the registry', () => {
    const files = {
      ...kit({}, 'index.ts'),
      'packages/app/package.json': { name: 'app', dependencies: { kit: '^1.0.0' } },
    };
    expect(resolve(files, 'packages/app/a.ts', 'kit')).toEqual({ package: 'kit' });
  });

  test('file: dependencies and hand-made links lead into the workspace', () => {
    const files = {
      'package.json': { dependencies: { one: 'file:./one' } },
      'one/package.json': {},
      'two/package.json': {},
    };
    const root = tempWorkspace({
      ...files,
      ...empty('one/index.ts', 'two/index.ts'),
      'a.ts': "import 'one'; import 'two';",
    });
    mkdirSync(join(root, 'node_modules'));
    symlinkSync('../two', join(root, 'node_modules/two'));
    expect(edgesOf(root)).toEqual(['a.ts -> one/index.ts runtime', 'a.ts -> two/index.ts runtime']);
  });

  test('subpath imports, to a file and to a package', () => {
    const files = {
      'package.json': { imports: { '#db/*': './dist/db/*.js', '#http': 'undici' } },
      ...empty('src/db/pool.ts'),
    };
    expect(resolve(files, 'a.ts', '#db/pool').path).toBe('src/db/pool.ts');
    expect(resolve(files, 'a.ts', '#http')).toEqual({ package: 'undici' });
  });
});

test('globs and queries', () => {
  const text =
    "import.meta.glob(['./pages/*.ts', '!**/skip.ts']); import './w?worker'; import './w.ts?raw'; require.context('./pages', false, /skip/);";
  expect(edgesOf({ 'a.js': text, ...empty('pages/one.ts', 'pages/skip.ts', 'pages/deep/two.ts', 'w.ts') })).toEqual([
    'a.js -> pages/one.ts lazy',
    'a.js -> w.ts worker',
    'a.js -> pages/skip.ts runtime',
  ]);
});

describe('unresolved', () => {
  const messages = (files) =>
    findingsOf(files, 'unresolved').map(({ kind, message, details }) => `${kind}: ${message}. ${details}`);

  test('names the relative, alias and package imports that lead nowhere', () => {
    const files = { ...scaffold('libs/gone'), 'a.ts': "import './helpr'; import '@acme/gone';", ...empty('helper.ts') };
    expect(messages(files)).toEqual([
      expect.stringContaining('Did you mean "helper"?'),
      expect.stringContaining('libs/gone/src/index.ts'),
    ]);
  });

  test('is quiet about assets, packages, virtual modules and what is generated', () => {
    const text =
      "import './a.svg'; import 'left-pad'; import 'virtual:pwa'; import './gen/api'; import './env'; import '../outside';";
    expect(messages({ '.gitignore': 'gen/\nenv.ts', 'a.ts': text })).toEqual([]);
    expect(messages({ '.gitignore': '*.js', 'a.ts': "import './b.js';" })).toHaveLength(1);
  });

  test('names a wrong letter case, and keeps the edge', () => {
    const files = { 'a.ts': "import './ui/button';", ...empty('UI/Button.ts') };
    expect(messages(files)).toEqual([expect.stringMatching(/^case: .*\.\/UI\/Button\.ts/)]);
    expect(edgesOf(files)).toEqual(['a.ts -> UI/Button.ts runtime']);
  });
});
