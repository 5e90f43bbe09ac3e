// After a change that makes a cold, full check find a new error, `affected` and a cached `run-many` both fail.
import { findingsOf, scaffold } from '@nx-strata/testing';
import fc from 'fast-check';
import { nxWorkspace, type NxWorkspace, SETUP } from './harness';
import { EDGE_RECIPES } from './mutations/edges';
import { type Change, index, type Recipe } from './mutations/mutation';
import { WORKSPACE_RECIPES } from './mutations/workspace';

function draw(recipes: Recipe[], count: number): Recipe[] {
  const size = Math.min(count, recipes.length);
  return fc.sample(fc.shuffledSubarray(recipes, { minLength: size, maxLength: size }), {
    seed: SETUP.seed,
    numRuns: 1,
  })[0];
}

const [edges, others] = process.env.E2E_THOROUGH === 'all' ? [Infinity, Infinity] : SETUP.thorough ? [4, 8] : [2, 3];
// The first is always run: only the runtime input catches it.
const recipes = [WORKSPACE_RECIPES[0], ...draw(WORKSPACE_RECIPES.slice(1), others), ...draw(EDGE_RECIPES, edges)];
const mutations = recipes.map((recipe, id) => recipe(`a${id}`, `b${id}`, `c${id}`));

let workspace: NxWorkspace;

function apply(change: Change) {
  for (const [path, content] of Object.entries(change)) {
    if (content === null) workspace.remove(path);
    else if (typeof content !== 'function') workspace.write({ [path]: content });
    else {
      const json = workspace.json(path);
      content(json);
      workspace.write({ [path]: json });
    }
  }
}

const revert = () => workspace.run('git checkout . && git clean -fd');
const runMany = () => workspace.nx('run-many -t check-cycles');

beforeAll(() => {
  // The steward is a project that no mutation touches, so that it cannot fail by luck.
  const projects = `apps/0 libs/floor[low] libs/roof[high] ${mutations.map((mutation) => mutation.projects).join(' ')}`;
  workspace = nxWorkspace({
    ...scaffold(projects),
    ...Object.fromEntries(Array.from(projects.matchAll(/libs\/(\w+)/g), ([, name]) => [index(name), 'export {};'])),
    'package.json': { name: 'acme' },
    'nx.json': { namedInputs: { default: ['{projectRoot}/src/**/*', '!{projectRoot}/**/*.{spec,generated}.ts'] } },
    'strata.json': {
      layers: ['low', 'high'].map((name) => ({ name, projects: [`tag:${name}`] })),
      // Warnings would go into the baseline, and fail a task by going stale.
      rules: {
        unresolved: 'error',
        'deep-import': 'off',
        'hidden-dependency': 'off',
        'file-cycle': 'off',
        'load-order-risk': 'off',
      },
    },
  });
  for (const { given } of mutations) apply(given);
  expect(workspace.strata('baseline --standalone')).toMatchObject({ status: 0 });
  workspace.commit();
  expect(runMany()).toMatchObject({ status: 0 });
});

afterEach(revert);

it.each(mutations)('fails when $name', ({ rule, changes }) => {
  if (changes.length > 1) {
    for (const change of changes) {
      apply(change);
      expect(runMany()).toMatchObject({ status: 0 });
      revert();
    }
  }
  changes.forEach(apply);
  expect(findingsOf(workspace.root, rule)).toContainEqual(expect.objectContaining({ severity: 'error' }));
  const failure = { status: 1, output: expect.stringContaining(`error  ${rule}  `) };
  // For a merge, the branch that comes second.
  const range = changes.length > 1 ? `--files=${Object.keys(changes[1]!).join(',')}` : '--base=HEAD';
  expect({ affected: workspace.nx(`affected -t check-cycles ${range}`) }).toMatchObject({ affected: failure });
  expect({ runMany: runMany() }).toMatchObject({ runMany: failure });
});
