import { runCli, scaffold, tempWorkspace, writeFiles } from '@nx-strata/testing';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { judge } from './judge';
import { withWorkspace } from './open-workspace';

describe('the last result', () => {
  const files = {
    'a.ts': "import { B } from './b'; export class A { b = new B(); }",
    'b.ts': "import { A } from './a'; export class B { a = () => new A(); }",
    'c.ts': '',
    ...scaffold('libs/low[low] libs/high[high]'),
    'strata.json': { layers: ['low', 'high'].map((name) => ({ name, projects: [`tag:${name}`] })) },
    'libs/low/src/index.ts': "import '@acme/high';\nimport './gone';\nimport 'linked';\nexport const n = 1;",
    'libs/high/src/index.ts': '',
  };
  /** The report, and whether it had to be worked out. */
  const run = (root, cache = true) =>
    withWorkspace({ root, cache }, (workspace) => {
      let computed = false;
      const report = workspace.remember('test', () => ((computed = true), judge(workspace, {}).report));
      return { report: JSON.stringify(report), computed };
    });

  test.each([
    ['nothing', {}],
    ['a function body', { 'libs/low/src/index.ts': files['libs/low/src/index.ts'].replace('1', '2 + 2') }],
    ['a file that no rule reads', { 'README.md': 'new' }],
  ])('stands when %s changes', (_, change) => {
    const root = tempWorkspace({ ...files, 'README.md': '' });
    const { report } = run(root);
    writeFiles(root, change);
    expect([run(root), run(root)]).toEqual([1, 2].map(() => ({ report, computed: false })));
  });

  test.each([
    ['a line above an import', { 'libs/low/src/index.ts': `\n${files['libs/low/src/index.ts']}` }],
    ['the use of an import in a cycle', { 'b.ts': "import { A } from './a'; export class B { a?: A }" }],
    [
      'an ignore comment',
      { 'libs/low/src/index.ts': `${files['libs/low/src/index.ts']} // strata-ignore layer -- no` },
    ],
    ['a new file', { 'libs/low/src/gone.ts': '' }],
    ['an ignore rule for a file that does not exist', { '.gitignore': 'gone.ts' }],
    [
      'a tag',
      {
        'libs/low/project.json': { name: 'low', tags: ['high'] },
        'libs/high/project.json': { name: 'high', tags: ['low'] },
      },
    ],
    ['an alias', { 'tsconfig.base.json': { compilerOptions: { paths: { '@acme/high': ['./c.ts'] } } } }],
    ['the config', { 'strata.json': {} }],
    ['the baseline', { 'strata.baseline.json': (root) => runCli(['baseline', root, '--no-cache']) }],
    ['a link in node_modules', { link: (root) => symlinkSync('../libs/high/src', join(root, 'node_modules/linked')) }],
  ])('goes when %s changes', (_, change) => {
    // Each of these exists already, so that the file list alone cannot tell.
    const root = tempWorkspace({ ...files, '.gitignore': 'strata.baseline.json', 'node_modules/.keep': '' });
    const before = run(root);
    for (const [path, content] of Object.entries(change)) {
      if (typeof content === 'function') content(root);
      else writeFiles(root, { [path]: content });
    }
    const after = run(root);
    expect(after).toEqual(run(root, false));
    expect(after.report).not.toBe(before.report);
  });

  test('goes when another command has seen an edit first', () => {
    const root = tempWorkspace(files);
    run(root);
    writeFiles(root, { 'b.ts': 'export class B {}' });
    withWorkspace({ root }, ({ graph }) => graph);
    expect(run(root)).toEqual(run(root, false));
  });
});
