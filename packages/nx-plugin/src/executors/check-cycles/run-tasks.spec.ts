import { REPORT_FORMATS } from '@nx-strata/report';
import { type Files, scaffold, tempWorkspace } from '@nx-strata/testing';
import { existsSync, readFileSync } from 'node:fs';
import { runTasks } from './run-tasks';
import schema from './schema.json';

const FILES = {
  ...scaffold('libs/a libs/b libs/c'),
  'libs/a/src/index.ts': 'export {};',
  'libs/b/src/index.ts': 'const = 1;',
  'libs/c/src/index.ts': "import './missing';",
};

process.env.NO_COLOR = '1';

/** Runs the tasks of `running`, in a workspace where `able` have the target. */
function run(options: object, { running = 'abc', able = 'abc', cache = false, files = FILES as Files } = {}) {
  const root = tempWorkspace(files);
  const targets = { check: { executor: 'nx-strata:check-cycles', cache } };
  const node = (name) => [
    name,
    { type: 'lib', data: { root: `libs/${name}`, targets: able.includes(name) ? targets : {} } },
  ];
  const projectGraph = { nodes: Object.fromEntries([...'abc'].map(node)), dependencies: {} };
  const tasks = [...running].map((project) => ({
    project,
    target: 'check',
    options: JSON.parse(JSON.stringify(options).replace('{projectName}', project)),
  }));
  const outcomes = runTasks(tasks, tasks, { root, projectGraph });
  return { root, ...Object.fromEntries(tasks.map((task) => [task.project, outcomes.get(task)])) };
}

// The HTML page comes from the build, so the e2e tests have that format.
it.each(Object.keys(REPORT_FORMATS).filter((format) => format !== 'html'))(
  'writes a %s report for each project, and prints text',
  (format) => {
    const { root, b } = run({ format, output: 'dist/{projectName}.out' });
    expect(readFileSync(`${root}/dist/b.out`, 'utf8')).toContain('Unexpected token');
    expect(readFileSync(`${root}/dist/a.out`, 'utf8')).not.toContain('Unexpected token');
    expect(b).toMatchObject({ success: false, terminalOutput: expect.stringContaining('libs/b/src/index.ts:1:7') });
    expect(schema.properties.format.description).toContain(format);
  },
);

it('prints the format when there is no file to write', () => {
  const { summary } = JSON.parse(run({ format: 'json' }).c.terminalOutput);
  expect(summary).toEqual({ projects: 1, files: 1, imports: 1, errors: 0, warnings: 1 });
});

it.each([
  [{ format: 'sarf' }, 'Did you mean "sarif"?'],
  [{ baseline: 'true' }, '"baseline" must be one of update, prune'],
  [{ maxWarnings: 0.5 }, '"maxWarnings" must be a whole number'],
  [{ maxWarning: 0 }, 'Did you mean "maxWarnings"?'],
  [{ output: 'one.json' }, 'Several tasks would write one.json. Put {projectName} in "output"'],
  [{ output: 'package.json/{projectName}' }, 'Cannot write'],
  [{ config: 'none.json' }, 'none.json'],
])('fails on %j with the cause', (options, cause) => {
  expect(run(options).a).toEqual({ success: false, terminalOutput: expect.stringContaining(cause) });
});

it('points at the task that shows a shared finding, for the first few', () => {
  const cycle = (n) => [
    [`libs/a/src/${n}.ts`, `import '../../b/src/${n}';`],
    [`libs/b/src/${n}.ts`, `import '../../a/src/${n}';`],
  ];
  const rules = { 'deep-import': 'off', 'hidden-dependency': 'off' };
  const files = { ...FILES, ...Object.fromEntries([1, 2, 3, 4, 5, 6].flatMap(cycle)), 'strata.json': { rules } };
  const { terminalOutput } = run({}, { files }).b;
  expect(terminalOutput).toMatch(/^error {2}project-cycle .*\n {2}Shown in full by a:check\.\n/);
  expect(terminalOutput).toMatch(/… and 2 more that other tasks show\.\n\nerror {2}syntax/);
  expect(terminalOutput).toMatch(/\n\n2 errors \(1 project-cycle, 1 syntax\), 6 warnings .*\n$/);
  // Alone, it has nowhere to point.
  expect(run({}, { files, running: 'b' }).b.terminalOutput).toContain('The cycle:');
});

it('lets through the flags that are meant for another target of the run', () => {
  expect(run({ coverage: true, outDir: 'x', fix: true }).a.success).toBe(true);
});

it('gives the findings of a project with no task to the steward, to report and to record', () => {
  const { a, c } = run({}, { running: 'ac', able: 'ac' });
  expect(a).toMatchObject({ success: false, terminalOutput: expect.stringContaining('libs/b/src/index.ts') });
  expect(c.success).toBe(true);
  const { root } = run({ baseline: 'update' }, { running: 'a', able: 'ac' });
  const baseline = readFileSync(`${root}/strata.baseline.json`, 'utf8');
  expect([baseline.includes('libs/b/'), baseline.includes('libs/c/')]).toEqual([true, false]);
});

it('writes no baseline in a run that Nx could replay', () => {
  const { root, a } = run({ baseline: 'update' }, { cache: true });
  expect(a).toMatchObject({ success: false, terminalOutput: expect.stringContaining('--skip-nx-cache') });
  expect(existsSync(`${root}/strata.baseline.json`)).toBe(false);
});

it('says so when a cached target does not hash its config', () => {
  const files = { ...FILES, 'other.json': {} };
  expect(run({ config: 'other.json' }, { files, cache: true }).a.notice).toContain('other.json is not an input');
  expect(run({ config: 'other.json' }, { files }).a.notice).toBeUndefined();
});
