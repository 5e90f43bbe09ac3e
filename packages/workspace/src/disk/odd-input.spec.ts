import { checkFiles, CLI, edgesOf, findingsOf, scaffold, tempWorkspace, workspaceOf } from '@nx-strata/testing';
import fc from 'fast-check';
import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, symlinkSync, truncateSync } from 'node:fs';
import { join, win32 } from 'node:path';
import { toWorkspacePath } from './workspace-path';
import { writeAtomically } from './write';

const CYCLE = { 'a.ts': "/* é */ import './b';", 'b.ts': "import './a';" };
const summarise = (files) => findingsOf(files).map(({ rule, kind, file, line }) => `${rule} ${kind} ${file}:${line}`);
const THE_CYCLE = 'file-cycle runtime a.ts:1';

describe('files as people save them', () => {
  const files = {
    ...scaffold('libs/low[low] libs/high[high]'),
    'strata.json':
      '{\n // é\n "layers": [{ "name": "low", "projects": ["tag:low"] }, { "name": "high", "files": ["libs\\\\high\\\\**"] },],\n}',
    '.gitignore': 'skipped.ts\n# é\n',
    'skipped.ts': '(',
    'libs/low/src/index.ts': "// é\n/* ü */ import '@acme/high';\n",
    'libs/low/src/old.js': "require('@acme/high');\n",
    'libs/low/src/spared.ts': "// strata-ignore layer -- moves soon\nimport '@acme/high';\n",
    'libs/high/src/index.ts': 'export {};\n',
  };
  const utf16 = (text) => Buffer.from(text, 'utf16le');

  test.each([
    ['a byte-order mark', (text) => `\ufeff${text}`],
    ['UTF-16', (text) => utf16(`\ufeff${text}`)],
    ['big-endian UTF-16', (text) => utf16(`\ufeff${text}`).swap16()],
    ['UTF-16 with no mark', utf16],
    ['Latin-1', (text) => Buffer.from(text, 'latin1')],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ])('%s changes nothing', (_, save) => {
    const saved = Object.entries(files).map(([path, text]) => [
      path,
      save(typeof text === 'string' ? text : JSON.stringify(text)),
    ]);
    const report = checkFiles(Object.fromEntries(saved));
    expect(report.findings).toMatchObject([
      { rule: 'layer', line: 2, column: 9 },
      { rule: 'layer', file: 'libs/low/src/old.js' },
    ]);
    expect(report).toEqual(checkFiles(files));
  });

  test('odd characters in paths', () => {
    const folder = 'my app/(shop)/[id]/café #1';
    const strata = {
      layers: [
        { name: 'low', files: [`${folder}/a.ts`] },
        { name: 'high', files: [`${folder}/*.ts`, '!**/a.ts'] },
      ],
    };
    const odd = { 'strata.json': strata, [`${folder}/a.ts`]: "import './b! c';", [`${folder}/b! c.ts`]: '' };
    expect(summarise(odd)).toEqual([`layer runtime ${folder}/a.ts:1`]);
  });

  test('linked folders are listed once, and loops end', () => {
    const outside = tempWorkspace({ 'c.ts': '' });
    const root = tempWorkspace({
      'a.ts': "import './alias/b'; import './vendor/again/c'; import './one/x';",
      'real/b.ts': '',
    });
    const links = { alias: 'real', 'real/up': '..', vendor: outside, one: 'two', two: 'one', above: '..' };
    for (const [path, target] of Object.entries(links)) symlinkSync(target, join(root, path));
    symlinkSync(outside, join(outside, 'again'));
    expect(workspaceOf(root).graph.files.map(({ path }) => path)).toEqual(['a.ts', 'real/b.ts', 'vendor/c.ts']);
    expect(edgesOf(root)).toEqual(['a.ts -> real/b.ts runtime', 'a.ts -> vendor/c.ts runtime']);
  });

  test.each([
    ['C:\\repo', 'C:\\repo\\libs\\a.ts', 'libs/a.ts'],
    ['C:\\repo', '\\\\?\\c:\\repo\\a.ts', 'a.ts'],
    ['C:\\repo', 'C:\\repo', '.'],
    ['C:\\repo', 'D:\\a.ts', '../D:/a.ts'],
    ['\\\\host\\share\\repo', '\\\\?\\UNC\\host\\share\\repo\\a.ts', 'a.ts'],
  ])('on Windows, from %s, %s is %s', (root, absolute, expected) => {
    expect(toWorkspacePath(root, absolute, win32)).toBe(expected);
  });
});

test('ignore files leave out what git leaves out', () => {
  const rules = fc.array(
    fc.constantFrom(
      'a',
      '/a',
      'a/',
      'a/*',
      'a/**',
      '!a',
      '!a/',
      '*.ts',
      '!x.ts',
      '**/b/x.ts',
      'b/*/',
      '[xy].ts',
      '*',
      '!*/',
      '?.js',
      '[Aa]/',
      '**/[Bb]/*',
      '![ab]/[xz].[jt]s',
      '[!a]/*.js',
      '*a/*',
      'a/b',
    ),
    { maxLength: 4 },
  );
  const paths = ['', 'a/', 'b/', 'a/b/', 'b/a/', 'a/b/a/'].flatMap((folder) =>
    ['x.ts', 'z.js'].map((name) => folder + name),
  );
  fc.assert(
    fc.property(rules, rules, (top, inner) => {
      const root = tempWorkspace({
        ...Object.fromEntries(paths.map((path) => [path, ''])),
        '.gitignore': top.join('\n'),
        'b/.gitignore': inner.join('\n'),
      });
      const listed = workspaceOf(root).graph.sources.paths;
      const git = execFileSync('sh', ['-c', 'git init -q && git ls-files -o --exclude-per-directory=.gitignore'], {
        cwd: root,
        encoding: 'utf8',
      });
      expect(listed).toEqual(git.split('\n').filter(Boolean).sort());
    }),
    { seed: 11, numRuns: 150 },
  );
});

describe('broken input is named, and the rest is still checked', () => {
  test.each([
    ['a video', { 'clip.ts': Buffer.from([0x47, 0x40, 0, 0x10, 0, 0xff, 0xb0]) }, 'syntax unreadable clip.ts:1'],
    ['a malformed tsconfig', { 'tsconfig.json': '{\n "compilerOptions": { oops }' }, 'syntax config tsconfig.json:2'],
    [
      'a circular tsconfig',
      { 'tsconfig.json': { extends: './x.json' }, 'x.json': { extends: './tsconfig.json' } },
      'syntax config x.json:2',
    ],
    [
      'a base that is not installed',
      { 'tsconfig.json': { extends: '@tsconfig/none' } },
      'unresolved extends tsconfig.json:2',
    ],
    ['a conflicted package.json', { 'package.json': '{\n<<<<<<< HEAD\n}' }, 'syntax config package.json:2'],
    [
      'a malformed pnpm-workspace.yaml',
      { 'pnpm-workspace.yaml': 'packages: [a' },
      'syntax config pnpm-workspace.yaml:1',
    ],
    ['50,000 brackets', { 'deep.ts': `x = ${'['.repeat(50_000)}${']'.repeat(50_000)}` }, 'syntax limit deep.ts:1'],
    ['50,000 arrows', { 'deep.ts': `x = ${'x=>'.repeat(50_000)}1` }, 'syntax limit deep.ts:1'],
    [
      '50,000 elements',
      { 'deep.tsx': `x = ${'<a>'.repeat(50_000)}${'</a>'.repeat(50_000)}` },
      'syntax limit deep.tsx:1',
    ],
    ['50,000 type arguments', { 'deep.ts': `let x: ${'A<B,'.repeat(50_000)}` }, 'syntax limit deep.ts:1'],
    ['50,000 branches', { 'deep.ts': `${'if (a) { b(); } else '.repeat(50_000)};` }, 'syntax limit deep.ts:1'],
    ['50,000 keywords', { 'deep.ts': `${'new '.repeat(50_000)}A` }, 'syntax limit deep.ts:1'],
  ])('%s', (_, files, expected) => {
    expect(summarise({ ...CYCLE, ...files })).toEqual([THE_CYCLE, expected]);
  });

  test('a dangling link, and a file past the size limit', () => {
    const root = tempWorkspace({ ...CYCLE, 'huge.js': '' });
    symlinkSync('nowhere', join(root, 'link.ts'));
    truncateSync(join(root, 'huge.js'), 3 * 2 ** 30);
    expect(summarise(root)).toEqual([THE_CYCLE, 'syntax limit huge.js:1', 'syntax unreadable link.ts:1']);
  });

  test('brackets in a string are no nesting', () => {
    expect(summarise({ ...CYCLE, 'faces.ts': `export const faces = '${':('.repeat(5000)}';` })).toEqual([THE_CYCLE]);
  });

  test('fields of the wrong type in configs do no harm', () => {
    const junk = fc.jsonValue({ maxDepth: 2 });
    const some = (...keys) => fc.record(Object.fromEntries(keys.map((key) => [key, junk])), { requiredKeys: [] });
    const configs = fc.record({
      'package.json': some(
        'name',
        'workspaces',
        'imports',
        'exports',
        'dependencies',
        'nx',
        'scripts',
        'main',
        'type',
        'bin',
      ),
      'project.json': some('name', 'tags', 'targets', 'sourceRoot', 'implicitDependencies', 'projectType'),
      'angular.json': some('projects'),
      'tsconfig.json': fc.record({
        compilerOptions: some('paths', 'baseUrl', 'rootDirs', 'jsx', 'module', 'customConditions'),
        include: junk,
        references: junk,
      }),
    });
    fc.assert(
      fc.property(configs, (files) => {
        expect(summarise({ ...CYCLE, ...files, 'c.ts': "import '#x'; import 'y';" })).toContain(THE_CYCLE);
      }),
      { seed: 12, numRuns: 100 },
    );
  });

  test("a generator's templates are ignored as the message says", () => {
    const files = { 'tools/gen/files/src/__name__.ts': 'export class <%= name %> {}' };
    const [, glob] = /add "(.*)" to "ignore"/.exec(findingsOf(files)[0].details[0]);
    expect(glob).toBe('tools/gen/files/**');
    expect(findingsOf({ ...files, 'strata.json': { ignore: [glob] } })).toEqual([]);
  });
});

(process.platform === 'linux' ? test : test.skip)('it works in 4 GB of address space', () => {
  const command = 'ulimit -v 4000000 && exec "$0" "$1" check --format json';
  const env = { ...process.env, NX_STRATA_THREADS: '2' };
  const { stdout } = spawnSync('sh', ['-c', command, process.execPath, CLI], {
    cwd: tempWorkspace(CYCLE),
    encoding: 'utf8',
    env,
  });
  expect(JSON.parse(stdout).findings).toEqual(JSON.parse(JSON.stringify(findingsOf(CYCLE))));
});

test('a failed write names its cause and leaves nothing behind', () => {
  const root = tempWorkspace({ 'report.json': 'old' });
  expect(() => writeAtomically(join(root, 'report.json/inner'), 'new')).toThrow(/Cannot write .*not a folder/);
  writeAtomically(join(root, 'report.json'), 'new');
  expect([readdirSync(root), readFileSync(join(root, 'report.json'), 'utf8')]).toEqual([['report.json'], 'new']);
});
