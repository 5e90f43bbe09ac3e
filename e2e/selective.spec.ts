import { type Files, scaffold } from '@nx-strata/testing';
import { BY_PROJECT, failedIn, nxWorkspace, type NxWorkspace, ranIn, tasksOf } from './harness';

const RUN = 'run-many -t check-cycles --output-style=static';

function shop(nxJson = {}): Files {
  const files = scaffold('apps/shop libs/base libs/leaf libs/other');
  for (const [path, project] of Object.entries(files)) {
    if (path.endsWith('project.json'))
      files[path] = { ...(project as object), targets: { build: { command: 'true', cache: true } } };
  }
  return {
    ...files,
    'package.json': { name: 'acme' },
    'nx.json': nxJson,
    'strata.json': {},
    'apps/shop/src/main.ts': "import '@acme/leaf';",
    'libs/base/src/index.ts': 'export {};',
    'libs/leaf/src/index.ts': "import '@acme/base';",
    'libs/other/src/index.ts': "import '@acme/base';",
    'tools/release.ts': 'export {};',
    'tsconfig.json': { files: [], references: [] },
    'README.md': '',
  };
}

function buildsAffectedBy(workspace: NxWorkspace, files: string[]): string[] {
  const { stdout } = workspace.nx(`affected -t build --files=${files.join(',')} --graph=stdout`);
  return Object.keys(JSON.parse(stdout).tasks.tasks).sort();
}

describe('a workspace that has passed', () => {
  let workspace: NxWorkspace;
  beforeAll(() => {
    workspace = nxWorkspace(shop());
    workspace.commit();
    expect(workspace.nx('run-many -t check-cycles build').status).toBe(0);
  });
  afterEach(() => workspace.run('git checkout . && git clean -fd'));

  it('reruns only what depends on an edited project', () => {
    workspace.write({ 'libs/leaf/src/more.ts': 'export {};' });
    const affected = workspace.nx('affected -t check-cycles --base=HEAD --output-style=static --skip-nx-cache');
    expect(ranIn(affected)).toEqual(['leaf', 'shop']);
    expect(ranIn(workspace.nx(RUN))).toEqual(['leaf', 'shop']);
  });

  it('leaves out the steward when a project that it does not depend on is edited', () => {
    workspace.write({ 'libs/other/src/more.ts': 'export {};', 'libs/other/tsconfig.json': {} });
    const affected = workspace.nx('affected -t check-cycles --base=HEAD --output-style=static --skip-nx-cache');
    expect([ranIn(affected), ranIn(workspace.nx(RUN))]).toEqual([['other'], ['other']]);
  });

  it('reruns no more when the edit is an error', () => {
    workspace.write({ 'libs/leaf/src/more.ts': 'const = 1;' });
    const run = workspace.nx(RUN);
    expect([ranIn(run), failedIn(run)]).toEqual([['leaf', 'shop'], ['leaf']]);
  });

  it('reruns the steward alone, and no build, for a new folder in no project', () => {
    workspace.write({ 'scripts/new.ts': 'export {};' });
    const run = workspace.nx('run-many -t check-cycles build --output-style=static');
    expect([ranIn(run), ranIn(run, 'build')]).toEqual([['shop'], []]);
  });

  it('gives cache hits to a clone at another path', () => {
    const clone = nxWorkspace({ ...shop(), 'dist/main.js': 'const = 1;' });
    // Nx keeps the index of its cache with the workspace's data.
    const { NX_CACHE_DIRECTORY, NX_WORKSPACE_DATA_DIRECTORY } = workspace.env;
    const run = clone.nx(RUN, { NX_CACHE_DIRECTORY, NX_WORKSPACE_DATA_DIRECTORY });
    expect(Object.keys(tasksOf(run))).toHaveLength(4);
    expect(ranIn(run)).toEqual([]);
  });
});

describe('other targets', () => {
  const unshared = ['libs/leaf/src/index.ts', 'README.md'];
  const shared = ['strata.json', 'tools/release.ts'];
  const graphOf = (workspace: NxWorkspace) => JSON.parse(workspace.nx('graph --file=stdout').stdout).graph;

  it('keep their graph and their affected set', () => {
    const [before, after] = [nxWorkspace(shop({ plugins: [] })), nxWorkspace(shop())];
    expect(graphOf(after).dependencies).toEqual(graphOf(before).dependencies);
    // `affected` by project cannot tell one target from another. For that there is `workspaceProject`.
    const files = [...unshared, ...(BY_PROJECT ? ['tsconfig.json'] : shared)];
    expect(buildsAffectedBy(before, files)).toEqual(['leaf:build', 'shop:build']);
    expect(buildsAffectedBy(after, files)).toEqual(['leaf:build', 'shop:build']);
  });

  it('are left out by a workspace project, which reports for the tasks that are not affected', () => {
    const plugins = [{ plugin: 'nx-strata/plugin', options: { workspaceProject: 'architecture' } }];
    const workspace = nxWorkspace(shop({ plugins }));
    workspace.commit();
    const layers = ['leaf', 'base'].map((name) => ({ name, projects: [name] }));
    workspace.write({ 'strata.json': { layers }, 'tools/release.ts': 'const = 1;' });
    const run = workspace.nx('affected -t check-cycles build --base=HEAD --output-style=static');
    expect(tasksOf(run, 'build')).toEqual({});
    expect(tasksOf(run)['architecture'].output).toContain('tools/release.ts:1:7');
    expect(run.output).toContain('libs/leaf/src/index.ts:1:1');
    expect(run.status).toBe(1);
  });
});
