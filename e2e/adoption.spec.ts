import { scaffold } from '@nx-strata/testing';
import { nxWorkspace } from './harness';

const depConstraints = [
  { sourceTag: 'type:feature', onlyDependOnLibsWithTags: ['type:util'] },
  { sourceTag: 'type:util', onlyDependOnLibsWithTags: ['type:util'] },
];

const indebted = (files = {}) =>
  nxWorkspace({
    ...scaffold('libs/cart[type:feature] libs/list[type:feature] libs/text[type:util]'),
    'nx.json': { plugins: [] },
    'eslint.config.mjs': `export default [{ rules: { '@nx/enforce-module-boundaries': ['error', ${JSON.stringify({ depConstraints })}] } }];`,
    'libs/cart/src/index.ts': "import '@acme/text';\nimport '@acme/list';",
    'libs/list/src/index.ts': '',
    'libs/text/src/index.ts': '',
    ...files,
  });

it('goes from init to a green baseline, and then fails for a new fault only', () => {
  const workspace = indebted();
  const first = workspace.nx('g nx-strata:init');
  expect(first.output).toContain('1 error and 0 warnings today (1 tag-constraint)');
  expect(first.output).toContain('nx-strata baseline');
  expect(workspace.exists('strata.baseline.json')).toBe(false);
  expect(workspace.json('strata.json')).toMatchObject({
    depConstraints,
    layers: [{ name: 'util' }, { name: 'feature' }],
  });

  const before = [workspace.read('strata.json'), workspace.read('nx.json')];
  expect(workspace.nx('g nx-strata:init --baseline').status).toBe(0);
  expect([workspace.read('strata.json'), workspace.read('nx.json')]).toEqual(before);
  expect(workspace.nx('run-many -t check-cycles').status).toBe(0);

  workspace.write({ 'libs/cart/src/new.ts': "import '@acme/list';" });
  const { status, output } = workspace.nx('run-many -t check-cycles');
  expect([status, output.includes('libs/cart/src/new.ts:1:1'), output.includes('libs/cart/src/index.ts')]).toEqual([
    1,
    true,
    false,
  ]);
});

it('registers the plugin beside a config that it cannot read, and leaves that alone', () => {
  const workspace = indebted({ 'strata.json': '{ "layer": [] }' });
  const { status, output } = workspace.nx('g nx-strata:init --baseline');
  expect([status, workspace.read('strata.json')]).toEqual([0, '{ "layer": [] }']);
  expect(output).toContain('strata.json:1:3: Unknown key "layer"');
  expect(workspace.json('nx.json').plugins).toMatchObject([{ plugin: 'nx-strata/plugin' }]);
});

it('can be imported by a script, as CommonJS and as an ES module', () => {
  const use = 'check({ standalone: true }).then(({ summary }) => console.log(summary.projects));';
  const workspace = indebted({
    'a.cjs': `const { check } = require('nx-strata'); ${use}`,
    'b.mjs': `import { check } from 'nx-strata'; ${use}`,
  });
  expect(workspace.run('node a.cjs && node b.mjs').output).toBe('3\n3\n');
});
