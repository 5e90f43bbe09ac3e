import { CLI, runCli, scaffold, tempWorkspace, writeFiles } from '@nx-strata/testing';
import { spawn, spawnSync } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { version } from '../../../package.json';

const FILES = {
  ...scaffold('libs/a[type:util] libs/b libs/c'),
  'strata.json': { layers: ['a', 'b'].map((name) => ({ name, projects: [name] })) },
  'libs/a/src/index.ts': "import '@acme/b';",
  'libs/b/src/index.ts': '',
  'libs/c/src/index.ts': "import './gone';",
};
const root = tempWorkspace(FILES);
const strata = (line: string, options = {}) => runCli(line.split(' ').filter(Boolean), { cwd: root, ...options });
const rulesIn = ({ stdout }) => JSON.parse(stdout).findings.map(({ rule }) => rule);

it('prints its help and its version', () => {
  expect(strata('--version')).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(strata('why -h').stdout).toMatch(/check \[dir\][^]*baseline[^]*why <from> <to>[^]*--prune/);
});

it.each([
  ['', 'Give a command first.'],
  ['chek', 'Unknown command "chek". Did you mean "check"?'],
  ['check --formt json', 'Did you mean "--format"?'],
  ['check --prune', '"check" has no flag --prune.'],
  ['check --format jsn', 'Did you mean "json"?'],
  ['check --output', '--output needs a value.'],
  ['check --standalone=1', '--standalone takes no value.'],
  ['check --max-warnings x', '--max-warnings must be a whole number, not "x".'],
  ['check --projects type:util', 'Did you mean "tag:type:util"?'],
  ['check . more', 'Unexpected argument "more".'],
  ['check nowhere', 'Cannot open nowhere: there is no such folder.'],
  ['check --config none.json', 'none.json: This file cannot be read'],
  ['check --output libs', 'Cannot write libs: it is a folder.'],
  ['why a', 'Too few arguments.'],
])('exits 2 for "%s"', (line, cause) => {
  expect(strata(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(cause) });
});

it.each([
  ['strata.json', '{\n  "layer": []\n}', 'strata.json:2:3: Unknown key "layer". Did you mean "layers"?'],
  ['strata.json', '{\n  "layers": [\n}', 'strata.json:3:1: This is not valid JSON'],
  [
    'strata.json',
    '{ "layers": [{ "name": "x", "projects": ["zzz"] }] }',
    'strata.json:1:29: Layer "x" selects nothing',
  ],
  ['strata.baseline.json', '{\n=======\n}', 'strata.baseline.json:2:1: The baseline has a merge conflict.'],
])('exits 2 with the place and the cause for a bad %s', (file, text, cause) => {
  const cwd = tempWorkspace({ ...FILES, [file]: text });
  for (const command of ['check', 'baseline']) {
    const { status, stdout, stderr } = strata(command, { cwd });
    expect([status, stdout, stderr.slice(0, cause.length + 11)]).toEqual([2, '', `nx-strata: ${cause}`]);
  }
});

it('checks the whole workspace from inside a project', () => {
  const run = strata('check --format json', { cwd: join(root, 'libs/b') });
  expect([run.status, run.stderr, rulesIn(run)]).toEqual([1, '', ['layer', 'unresolved']]);
});

it('reports only the projects that are asked for', () => {
  expect(rulesIn(strata('check --format json --projects !a'))).toEqual(['unresolved']);
  expect(rulesIn(strata('check --format json --projects b --projects tag:type:*'))).toEqual(['layer']);
});

it('fails for warnings only past --max-warnings', () => {
  expect(strata('check --projects c --max-warnings 1').status).toBe(0);
  expect(strata('check --projects c --max-warnings 0')).toMatchObject({
    status: 1,
    stderr: '1 warning, and --max-warnings allows 0.\n',
  });
});

it('uses colour only where it is wanted', () => {
  const isColoured = (env) => strata('check', { env }).stdout.includes('\x1b[');
  expect([{}, { FORCE_COLOR: '1' }, { FORCE_COLOR: '1', NO_COLOR: '1' }].map(isColoured)).toEqual([false, true, false]);
});

it('writes --output without colour, and keeps the exit code', () => {
  const file = join(tempWorkspace(), 'new/report.txt');
  const run = runCli(['check', root, '--output', file], { env: { FORCE_COLOR: '1' } });
  expect(run).toEqual({ status: 1, stdout: '', stderr: `Wrote ${file}: 1 error, 1 warning.\n` });
  expect(readFileSync(file, 'utf8')).toBe(strata('check').stdout);
});

it('keeps its verdict when the reader closes the pipe', async () => {
  const child = spawn(process.execPath, [CLI, 'check', root]);
  child.stdout.destroy();
  let stderr = '';
  child.stderr.on('data', (chunk) => (stderr += chunk));
  expect([await new Promise((resolve) => child.on('close', resolve)), stderr]).toEqual([1, '']);
});

(existsSync('/dev/full') ? it : it.skip)('exits 2 when the disk is full', () => {
  const full = openSync('/dev/full', 'w');
  const run = spawnSync(process.execPath, [CLI, 'check', root], { stdio: ['ignore', full, 'pipe'], encoding: 'utf8' });
  closeSync(full);
  expect([run.status, run.stderr]).toEqual([2, 'nx-strata: Cannot write the output: the disk is full.\n']);
  expect(strata('check --output /dev/full')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('the disk is full'),
  });
});

it('records, shows and prunes a baseline', () => {
  const cwd = tempWorkspace(FILES);
  expect(strata('baseline', { cwd }).stdout).toBe(
    'Wrote strata.baseline.json: 2 entries for 2 findings (2 added, 0 removed).\n',
  );
  expect(strata('check', { cwd })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('2 findings baselined'),
  });
  expect(strata('check --no-baseline', { cwd }).status).toBe(1);
  writeFiles(cwd, { 'libs/a/src/index.ts': '' });
  expect(rulesIn(strata('check --format json', { cwd }))).toEqual(['stale-exception']);
  expect(strata('baseline --prune', { cwd }).stdout).toBe(
    'Wrote strata.baseline.json: 1 entry (0 added, 1 removed).\n',
  );
});

it('loses no entry when several processes record at once', async () => {
  const cwd = tempWorkspace(FILES);
  const children = ['a', 'b', 'c'].map((name) =>
    spawn(process.execPath, [CLI, 'baseline', '--projects', name], { cwd }),
  );
  await Promise.all(children.map((child) => new Promise((resolve) => child.on('close', resolve))));
  expect(rulesIn(strata('check --format json', { cwd }))).toEqual([]);
});

it('says why, with paths from the current folder', () => {
  expect(strata('why src/index.ts b', { cwd: join(root, 'libs/a') })).toMatchObject({
    status: 0,
    stdout: 'libs/a/src/index.ts depends on b directly:\n\n  libs/a/src/index.ts:1 → libs/b/src/index.ts  (a → b)\n',
  });
  expect(strata('why b a')).toMatchObject({ status: 0, stdout: 'b does not depend on a.\n' });
});
