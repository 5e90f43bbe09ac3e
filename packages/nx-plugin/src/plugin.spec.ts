import { type Files, scaffold, tempWorkspace } from '@nx-strata/testing';
import { minimatch } from 'minimatch';
import { mkdirSync, symlinkSync } from 'node:fs';
import { createNodes, createNodesV2 } from './plugin';

function infer(files: Files, options = {}, root = tempWorkspace(files)) {
  const [glob, create] = createNodes;
  const matches = Object.keys(files).filter((file) => minimatch(file, glob) && !file.includes('node_modules'));
  const results = create(matches, options, { workspaceRoot: root, nxJsonConfiguration: {} });
  return Object.assign({}, ...results.map(([, { projects }]) => projects));
}

/** The folders of the projects that `affected` by project marks for a file that is not theirs. */
function markedBy(file: string, projects): string[] {
  const marks = (input) => input.startsWith?.('{workspaceRoot}/') && minimatch(file, input.slice(16), { dot: true });
  const inputsOf = (root) =>
    Object.values<{ inputs: unknown[] }>(projects[root].targets).flatMap(({ inputs }) => inputs);
  return Object.keys(projects).filter((root) => inputsOf(root).some(marks));
}

const stewards = (projects) =>
  Object.keys(projects).filter((root) => projects[root].targets['check-cycles'].metadata.steward);

describe('the target', () => {
  const members = {
    'packages/a/package.json': {},
    'packages/b/package.json': {},
    'packages/a/fixture/package.json': {},
  };

  it('has the same function under both of its names', () => expect(createNodesV2).toBe(createNodes));

  it.each([
    ['nothing', {}, []],
    ['workspaces', { 'package.json': { workspaces: ['./packages/*/'] } }, ['packages/a', 'packages/b']],
    ["yarn's object", { 'package.json': { workspaces: { packages: ['packages/a'] } } }, ['packages/a']],
    ['pnpm', { 'pnpm-workspace.yaml': "packages: ['packages/**', '!**/fixture']" }, ['packages/a', 'packages/b']],
    ['negations alone', { 'package.json': { workspaces: ['!packages/a/**'] } }, ['.', 'packages/b']],
    ['lerna', { 'lerna.json': {} }, ['packages/a', 'packages/b']],
    ['the root', { 'package.json': { nx: {} } }, ['.']],
    ['project.json', { 'packages/b/project.json': {} }, ['packages/b']],
    ['broken files', { 'package.json': '{', 'pnpm-workspace.yaml': 'packages: [', 'strata.json': '[' }, []],
    ['angular.json without @nx/angular', { 'angular.json': { projects: { app: { root: 'app' } } } }, []],
  ])('is on the projects that Nx takes from %s', (_, files, roots) => {
    expect(Object.keys(infer({ 'package.json': {}, ...members, ...files }))).toEqual(roots);
  });

  it('takes its name and its config from the options', () => {
    const files = { ...scaffold('libs/a'), 'config/layers.json': { baseline: 'config/debt.json' } };
    const { inputs, options } = infer(files, { targetName: 'layers', config: 'config/layers.json' })['libs/a'].targets
      .layers;
    expect(options).toEqual({ config: 'config/layers.json' });
    expect(inputs).toEqual(
      expect.arrayContaining(['{workspaceRoot}/config/layers.json', '{workspaceRoot}/config/debt.json']),
    );
    expect(inputs).toContainEqual({ runtime: expect.stringMatching(/ config\/layers\.json$/) });
  });

  it('refuses a wrong option', () => {
    expect(() => infer({}, { targetname: 'x' })).toThrow('has no option "targetname". Did you mean "targetName"?');
    expect(() => infer({}, { workspaceProject: true })).toThrow('needs a string for "workspaceProject"');
  });
});

describe('the steward', () => {
  it('is the root project, or else the first that is not for e2e tests', () => {
    expect(stewards(infer({ ...scaffold('-x apps/a'), 'project.json': {} }))).toEqual(['.']);
    expect(stewards(infer(scaffold('apps/a-e2e apps/b libs/a')))).toEqual(['apps/b']);
  });

  it('alone has the files in no project as inputs, and none of another project', () => {
    const loose = [
      'x.mjs',
      'tools/deep/x.ts',
      'libs/x.vue',
      'libs/shop/notes/x.ts',
      'libs/[old]/x.ts',
      'tools/package.json',
    ];
    const projects = infer({
      ...scaffold('apps/a libs/b libs/shop/c'),
      ...Object.fromEntries(loose.map((path) => [path, ''])),
    });
    for (const path of loose) expect([path, markedBy(path, projects)]).toEqual([path, ['apps/a']]);
    for (const path of ['libs/b/x.ts', 'libs/shop/c/x.ts', 'README.md', 'tools/x.md'])
      expect(markedBy(path, projects)).toEqual([]);
  });

  const installed = (version, nxJson = {}) => ({ 'node_modules/nx/package.json': { version }, 'nx.json': nxJson });

  it('keeps a deleted folder that the config names', () => {
    const projects = infer({
      ...scaffold('libs/a'),
      ...installed('24.0.6'),
      'strata.json': { layers: [{ name: 'tools', files: ['tools/**'] }] },
    });
    expect(markedBy('tools/x.ts', projects)).toEqual(['libs/a']);
  });

  it.each([installed('22.7.12'), installed('24.0.6', { affected: { legacy: true } })])(
    'is marked by any deleted folder where affected goes by project',
    (nx) => {
      const files = { ...scaffold('apps/a libs/b libs/shop/c'), 'libs/(d)/project.json': { name: 'd' }, ...nx };
      for (const [options, steward] of [
        [{}, 'apps/a'],
        [{ workspaceProject: 'architecture' }, '.nx-strata'],
      ]) {
        const projects = infer(files, options);
        for (const path of ['old/x.ts', '.old/y/x.vue', 'lib/x.js', 'apps/b/x.ts', 'libs/shop/old/x.tsx'])
          expect([path, markedBy(path, projects)]).toEqual([path, [steward]]);
        for (const path of ['old/x.md', 'libs/b/x.ts', 'libs/shop/c/x.ts', 'libs/(d)/x.ts'])
          expect([path, markedBy(path, projects)]).toEqual([path, []]);
      }
    },
  );

  it('has no second target where affected goes by task', () => {
    const projects = infer({ ...scaffold('libs/a'), ...installed('24.0.6') });
    expect(Object.keys(projects['libs/a'].targets)).toEqual(['check-cycles']);
  });
});

describe('a shared file', () => {
  it('marks the projects that extend it, however it is named', () => {
    const files = {
      ...scaffold('apps/0 libs/a libs/b libs/c'),
      'libs/a/tsconfig.json': { extends: ['../../config/strict'] },
      'libs/b/tsconfig.json': { extends: '@acme/config/base.json' },
      'config/strict.json': { extends: './base.json' },
      'config/base.json': {},
    };
    const root = tempWorkspace(files);
    mkdirSync(`${root}/node_modules/@acme`, { recursive: true });
    symlinkSync(`${root}/config`, `${root}/node_modules/@acme/config`);
    const projects = infer(files, {}, root);
    expect(markedBy('config/strict.json', projects)).toEqual(['libs/a']);
    expect(markedBy('config/base.json', projects)).toEqual(['libs/a', 'libs/b']);
  });

  it('marks none when it is the base tsconfig, unless an alias leads where Nx does not look', () => {
    expect(markedBy('tsconfig.base.json', infer(scaffold('libs/a libs/b')))).toEqual([]);
    const wild = scaffold('libs/a libs/b', { paths: { '@lib/*': ['libs/*/src'] } });
    expect(markedBy('tsconfig.base.json', infer(wild))).toEqual(['libs/a', 'libs/b']);
  });

  it('marks none when it is a package.json that decides nothing', () => {
    const withManifest = (manifest) =>
      markedBy('package.json', infer({ ...scaffold('libs/a'), 'package.json': manifest }));
    expect(withManifest({ scripts: {} })).toEqual([]);
    expect(withManifest({ type: 'module' })).toEqual(['libs/a']);
  });

  it('marks only the workspace project, when there is one', () => {
    const projects = infer({ ...scaffold('libs/a'), 'tools/x.ts': '' }, { workspaceProject: 'architecture' });
    for (const path of ['strata.json', 'strata.baseline.json', 'package.json', '.gitignore', 'tools/x.ts'])
      expect(markedBy(path, projects)).toEqual(['.nx-strata']);
    expect(projects['libs/a'].namedInputs.strata).toContain('{workspaceRoot}/strata.json');
  });
});
