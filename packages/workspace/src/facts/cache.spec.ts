import { CLI, runCli, scaffold, tempWorkspace, writeFiles } from '@nx-strata/testing';
import { execFile } from 'node:child_process';
import { readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';

const FILES = {
  ...scaffold(),
  'a.ts': "import { B } from './b'; export class A { b = new B(); }",
  'b.ts': "import { A } from './a'; export class B { a = () => new A(); }",
  'c.ts': "import './d';",
  'd.ts': "import './a';",
};
const ARGS = ['check', '--format', 'json'];
const check = (root, ...flags) => runCli([...ARGS, root, ...flags]).stdout;
const cacheOf = (root) => join(root, '.nx/strata/facts');

function warmWorkspace() {
  const root = tempWorkspace(FILES);
  return { root, first: check(root) };
}

test('once times have settled the cache is trusted, and still sees an edit that keeps size and time', async () => {
  const root = tempWorkspace(FILES);
  const file = join(root, 'd.ts');
  utimesSync(file, 1000, 1000);
  await setTimeout(2100);
  const first = check(root);
  const written = statSync(cacheOf(root)).mtimeMs;
  expect(check(root)).toBe(first);
  expect(statSync(cacheOf(root)).mtimeMs).toBe(written);

  writeFileSync(file, "import './c';");
  utimesSync(file, 1000, 1000);
  expect(JSON.parse(check(root)).findings.map(({ members }) => members)).toEqual([
    ['a.ts', 'b.ts'],
    ['c.ts', 'd.ts'],
  ]);
});

test.each([
  [
    'a new file that takes over a specifier',
    (root) => (renameSync(join(root, 'b.ts'), join(root, 'b.tsx')), writeFiles(root, { 'b.ts': '' })),
  ],
  ['a deleted file', (root) => rmSync(join(root, 'b.ts'))],
  [
    'an edit that makes an import a type',
    (root) => writeFiles(root, { 'b.ts': "import { A } from './a'; export class B { a?: A }" }),
  ],
])('after %s, cached output is the cold output', (_, change) => {
  const { root, first } = warmWorkspace();
  change(root);
  const cached = check(root);
  expect(cached).not.toBe(first);
  expect(cached).toBe(check(root, '--no-cache'));
});

describe('a cache that cannot be trusted is dropped', () => {
  const falsified = (text) => text.replaceAll('"b.ts"],"path"', '"z.ts"],"path"').replace('["./b"', '["./c"');
  const resealed = (text, build) => {
    const body = Buffer.from(falsified(text).slice(text.indexOf('\n') + 1));
    return `nx-strata ${build ?? text.split(' ')[1]} ${body.length} ${crc32(body)}\n${body}`;
  };
  const checkWith = (damage) => {
    const { root, first } = warmWorkspace();
    writeFileSync(cacheOf(root), damage(readFileSync(cacheOf(root), 'utf8')));
    return [check(root), first];
  };

  test('the control: a sealed cache is believed', () => {
    const [second, first] = checkWith(resealed);
    expect(second).not.toBe(first);
  });

  test.each([
    ['cut short', (text) => text.slice(0, text.length / 2)],
    ['empty', () => ''],
    ['with one byte changed', falsified],
    ['from another build', (text) => resealed(text, 'older')],
  ])('%s', (_, damage) => {
    const [second, first] = checkWith(damage);
    expect(second).toBe(first);
  });
});

test('a draft left by a killed run is never read, and is cleared in time', () => {
  const { root, first } = warmWorkspace();
  const draft = `${cacheOf(root)}.1-x.tmp`;
  writeFileSync(draft, 'half');
  utimesSync(draft, 1000, 1000);
  rmSync(cacheOf(root));
  expect(check(root)).toBe(first);
  expect(statSync(draft, { throwIfNoEntry: false })).toBeUndefined();
});

test('a cache that cannot be written costs nothing but time', () => {
  const root = tempWorkspace({ ...FILES, '.nx': 'a file in the way' });
  expect(runCli([...ARGS, root])).toEqual({ status: 0, stdout: check(root, '--no-cache'), stderr: '' });
});

test('parallel runs agree, and leave a sound cache', async () => {
  const root = tempWorkspace(FILES);
  const runs = await Promise.all([1, 2, 3, 4].map(() => promisify(execFile)(process.execPath, [CLI, ...ARGS, root])));
  expect(new Set([...runs.map(({ stdout }) => stdout), check(root), check(root, '--no-cache')]).size).toBe(1);
});

test('output does not depend on the thread count or on the order in which files were made', () => {
  const files = Array.from({ length: 1500 }, (_, at) => [
    `src/f${at}.ts`,
    `import { C${at ^ 1} } from './f${at ^ 1}'; export class C${at} { other${at % 7 ? `?: C${at ^ 1}` : ` = () => C${at ^ 1}`} }`,
  ]);
  const strata = ['strata.json', { rules: { 'file-cycle': { type: 'warn' } } }];
  const outputs = [files, files.toReversed()].flatMap((entries) => {
    const root = tempWorkspace(Object.fromEntries([strata, ...entries]));
    return ['3', '1'].map((threads) => runCli([...ARGS, root], { env: { NX_STRATA_THREADS: threads } }).stdout);
  });
  outputs.push(
    runCli([...ARGS, tempWorkspace(Object.fromEntries([strata, ...files]))], { env: { NX_STRATA_THREADS: '1' } })
      .stdout,
  );
  expect(JSON.parse(outputs[0]).findings).toHaveLength(750);
  expect(new Set(outputs).size).toBe(1);
});
