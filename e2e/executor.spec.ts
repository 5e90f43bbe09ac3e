import { scaffold } from '@nx-strata/testing';
import { failedIn, nxWorkspace, ranIn, tasksOf } from './harness';

const RUN = 'run-many -t check-cycles --output-style=static';

const FAULTY = {
  ...scaffold('libs/a libs/b libs/clean libs/low[low] libs/top[top]'),
  'strata.json': {
    rules: { 'file-cycle': 'off' },
    layers: [
      { name: 'low', projects: ['tag:low'] },
      { name: 'top', projects: ['tag:top'] },
    ],
  },
  'libs/a/src/index.ts': "import '@acme/b';",
  'libs/b/src/index.ts': "import '@acme/a';",
  'libs/clean/src/index.ts': 'export {};',
  'libs/low/src/index.ts': "import '@acme/top';",
  'libs/top/src/index.ts': 'export {};',
  'tools/broken.ts': 'const = 1;',
};

const WARNED = {
  ...scaffold('libs/a libs/b'),
  'libs/a/src/index.ts': "import './missing';",
  'libs/b/src/index.ts': 'export {};',
};

it.each([
  ['in one batch', ''],
  ['each in its own process', '--batch=false'],
])('has tasks report their own findings, %s', (_, flag) => {
  const run = nxWorkspace(FAULTY).nx(`${RUN} ${flag}`);
  const tasks = tasksOf(run);
  expect(run.output.includes('Running 5 tasks with nx-strata:check-cycles')).toBe(flag === '');
  expect(failedIn(run)).toEqual(['a', 'b', 'low']);
  expect(tasks['low'].output).toContain('libs/low/src/index.ts:1:1');
  expect(tasks['low'].output).not.toContain('project-cycle');
  expect(tasks['clean'].output).toBe('No problems. Checked 1 project, 1 file and 0 imports.');
  // The steward has the file in no project, and the cycle is told in full once.
  expect(tasks['a'].output).toContain('tools/broken.ts:1:7');
  expect(tasks['a'].output).toContain('The cycle:');
  expect(tasks['b'].output).toMatch(
    /^error {2}project-cycle .*\n {2}Shown in full by a:check-cycles\.\n\n1 error \(1 project-cycle\)/,
  );
  expect(run.status).toBe(1);
});

it('has shards whose findings add up to those of the whole', () => {
  const workspace = nxWorkspace(FAULTY);
  const shards = [
    ['a', 'clean'],
    ['b', 'low', 'top'],
  ];
  const found = shards.flatMap((projects) => {
    workspace.nx(`${RUN} -p ${projects.join(' ')} --format=json --output=dist/{projectName}.json`);
    return projects.flatMap((project) => workspace.json(`dist/${project}.json`).findings);
  });
  const { findings } = JSON.parse(workspace.strata('check --format json').stdout);
  expect(findings).toHaveLength(3);
  const distinct = (list) => [...new Set(list.map((finding) => JSON.stringify(finding)))].sort();
  expect(distinct(found)).toEqual(distinct(findings));
});

it('fails on a bad config with its position, and no stack trace', () => {
  const run = nxWorkspace({ ...WARNED, 'strata.json': '{\n  "layer": []\n}' }).nx(RUN);
  expect(failedIn(run)).toEqual(['a', 'b']);
  expect(run.output).toMatch(/nx-strata: strata\.json:2:\d+: .*Did you mean "layers"\?/);
  expect(run.output).not.toMatch(/^\s+at /m);
});

it('mentions the warnings that Nx may hide, and restores report files from the cache', () => {
  const options = { format: 'sarif', output: 'dist/strata/{projectName}.sarif' };
  const workspace = nxWorkspace({ ...WARNED, 'nx.json': { targetDefaults: { 'check-cycles': { options } } } });
  const first = workspace.nx('run-many -t check-cycles');
  expect(first.output).toContain('nx-strata: 1 warning in tasks that pass.');
  expect(first.status).toBe(0);
  const report = workspace.json('dist/strata/a.sarif');
  expect(report.runs[0].results).toMatchObject([{ ruleId: 'unresolved' }]);

  workspace.remove('dist');
  const second = workspace.nx(RUN);
  expect(ranIn(second)).toEqual([]);
  expect(tasksOf(second)['a'].output).toContain('"./missing" leads to no file');
  expect(workspace.json('dist/strata/a.sarif')).toEqual(report);

  const strict = workspace.nx(`${RUN} --max-warnings=0 --format=html --output=dist/{projectName}.html`);
  expect(failedIn(strict)).toEqual(['a']);
  expect(workspace.read('dist/a.html')).toMatch(/^<!doctype html>[^]*leads to no file/);
});

it('records the baseline every time that it is asked to, and passes with it', () => {
  const workspace = nxWorkspace(FAULTY);
  expect(workspace.nx(`${RUN} --baseline=update`).output).toContain('nx-strata: Wrote strata.baseline.json');
  const recorded = workspace.read('strata.baseline.json');
  // The same inputs as before, which Nx would otherwise answer from its cache.
  workspace.remove('strata.baseline.json');
  expect(workspace.nx(`${RUN} --baseline=update`).status).toBe(0);
  expect(workspace.read('strata.baseline.json')).toBe(recorded);

  const run = workspace.nx(RUN);
  expect(tasksOf(run)['low'].output).toContain('No problems. 1 finding baselined.');
  expect(run.status).toBe(0);
});
