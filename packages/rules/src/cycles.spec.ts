import { checkFiles, findingsOf, scaffold } from '@nx-strata/testing';

const cycles = (files, rule) =>
  findingsOf(files, rule).map(({ kind, severity, members }) => `${severity} ${kind} ${members}`);
const RING = { 'a.ts': "import './b';", 'b.ts': "import './c';", 'c.ts': "import './a';" };

describe('file-cycle', () => {
  const growing = {
    ...RING,
    'a.ts': "import './b'; import('./d'); import type {} from './e';",
    'd.ts': "import './a';",
    'e.ts': "import './a';",
  };

  test('raising the rule does not turn on its opt-in kinds', () => {
    expect(cycles(growing, 'file-cycle')).toEqual(['warn runtime a.ts,b.ts,c.ts']);
    expect(cycles({ ...growing, 'strata.json': { rules: { 'file-cycle': 'error' } } }, 'file-cycle')).toEqual([
      'error runtime a.ts,b.ts,c.ts',
    ]);
  });

  test('each larger group is a finding of the step that makes it', () => {
    const files = { ...growing, 'strata.json': { rules: { 'file-cycle': { lazy: 'warn', type: 'error' } } } };
    expect(cycles(files, 'file-cycle')).toEqual([
      'warn runtime a.ts,b.ts,c.ts',
      'warn lazy a.ts,b.ts,c.ts,d.ts',
      'error type a.ts,b.ts,c.ts,d.ts,e.ts',
    ]);
  });

  test.each([
    [{ files: ['*.ts'] }, []],
    [{ files: ['*.ts'], maxCycleSize: 3 }, []],
    [{ files: ['*.ts'], maxCycleSize: 2 }, ['error oversized a.ts,b.ts,c.ts']],
    [{ files: ['a.ts', 'b.ts'] }, ['warn runtime a.ts,b.ts,c.ts']],
    [{ files: ['a.ts', 'b.ts'], maxCycleSize: 1 }, ['error oversized a.ts,b.ts,c.ts']],
  ])('in the layer %j', (layer, expected) => {
    expect(cycles({ ...RING, 'strata.json': { layers: [{ name: 'model', ...layer }] } }, 'file-cycle')).toEqual(
      expected,
    );
  });

  test('a file that imports itself', () => {
    expect(findingsOf({ 'a.ts': "import './a';" })).toMatchObject([
      { message: 'a.ts imports itself', path: [{ target: 'a.ts' }] },
    ]);
  });
});

describe('project-cycle', () => {
  const base = {
    ...scaffold('libs/a libs/b'),
    'libs/a/src/index.ts': "import '@acme/b'; export class A {}",
    'libs/b/src/index.ts': '',
  };

  test.each([
    ['runtime', { 'libs/b/src/x.ts': "import '@acme/a';" }, 'libs/b/src/x.ts'],
    ['lazy', { 'libs/b/src/x.ts': "import('@acme/a');" }, 'libs/b/src/x.ts'],
    ['type', { 'libs/b/src/x.ts': "import { A } from '@acme/a'; let a: A;" }, 'libs/b/src/x.ts'],
    ['test', { 'libs/b/tests/x.ts': "import '@acme/a';" }, 'libs/b/tests/x.ts'],
    ['declared', { 'libs/b/project.json': { name: 'b', implicitDependencies: ['*'] } }, 'libs/b/project.json'],
    ['runtime', { 'libs/b/src/x.ts': "import '../../../shared';", 'shared.ts': "import '@acme/a';" }, 'shared.ts'],
  ])('of kind %s', (kind, files, hopFile) => {
    const findings = findingsOf({ ...base, ...files }, 'project-cycle');
    expect(findings).toMatchObject([{ kind, members: ['a', 'b'], projects: ['a', 'b'] }]);
    expect(findings[0].path.map(({ file }) => file)).toContain(hopFile);
  });

  test('the tests key replaces the globs', () => {
    const files = { ...base, 'libs/b/tests/x.ts': "import '@acme/a';", 'strata.json': { tests: ['**/*.check.ts'] } };
    expect(cycles(files, 'project-cycle')).toEqual(['error runtime a,b']);
  });
});

test('worker-cycle counts only what the worker loads', () => {
  const app = { 'app.ts': "export class App {}\nnew Worker(new URL('./job.ts', import.meta.url));" };
  expect(cycles({ ...app, 'job.ts': "import './b';", 'b.ts': "import './app';" }, 'worker-cycle')).toEqual([
    'warn worker app.ts,b.ts,job.ts',
  ]);
  expect(cycles({ ...app, 'job.ts': "import { App } from './app'; let a: App;" }, 'worker-cycle')).toEqual([]);
});

describe('hidden-dependency', () => {
  const files = {
    ...scaffold('libs/a libs/b libs/c'),
    'libs/a/src/index.ts': "export type * from '@acme/b'; import.meta.glob('../../b/src/*.ts'); import '@acme/c';",
    'libs/b/src/index.ts': '',
    'libs/c/src/index.ts': '',
  };
  const hidden = (manifest, targets) => {
    const nodes = Object.fromEntries([...'abc'].map((name) => [name, { type: 'lib', data: { root: `libs/${name}` } }]));
    const nxGraph = { nodes, dependencies: { a: targets.map((target) => ({ target, type: 'static' })) } };
    return checkFiles({ ...files, 'package.json': manifest }, { nxGraph }).findings.filter(
      ({ rule }) => rule === 'hidden-dependency',
    );
  };

  test('is one finding per pair, which both ends report', () => {
    expect(hidden({ devDependencies: { '@nx/js': '*' } }, ['c'])).toMatchObject([
      { kind: 'import', projects: ['a', 'b'] },
    ]);
  });

  test('is one finding in all when Nx reads no source', () => {
    expect(hidden({}, [])).toMatchObject([{ kind: 'no-analysis', projects: ['a', 'b', 'c'] }]);
  });

  test('has nothing to compare with in a standalone run', () => {
    expect(findingsOf(files, 'hidden-dependency')).toEqual([]);
  });
});
