import { scaffold, workspaceOf } from '@nx-strata/testing';
import { shortestChains } from './chains';
import { explain } from './explain';

const { graph } = workspaceOf({
  ...scaffold('apps/shop libs/cart[type:feature] libs/list[type:feature] libs/ui libs/assets'),
  'libs/ui/project.json': { name: 'ui', implicitDependencies: ['assets'] },
  'apps/shop/src/main.ts': "import './routes';",
  'apps/shop/src/routes.ts': "import('@acme/cart');\nimport '@acme/list';",
  'libs/cart/src/a.spec.ts': "import '@acme/ui';",
  'libs/cart/src/index.ts': "\nimport '@acme/ui';",
  'libs/list/src/index.ts': "import '@acme/ui';",
  'libs/ui/src/index.ts': "import 'react';\nimport './button';",
  'libs/ui/src/button.ts': "import './index';",
});
const ask = (from: string, to: string, limit = 5) => explain(graph, { from, to, folder: '.', limit });
const places = (from: string, to: string) =>
  ask(from, to).chains.map((chain) => chain.map(({ file, line }) => `${file}:${line}`));

it('gives every shortest chain between projects, each hop by its strongest import', () => {
  expect(places('shop', 'ui')).toEqual([
    ['apps/shop/src/routes.ts:1', 'libs/cart/src/index.ts:2'],
    ['apps/shop/src/routes.ts:2', 'libs/list/src/index.ts:1'],
  ]);
  expect(ask('shop', 'ui', 1)).toMatchObject({
    truncated: true,
    chains: [[{ kind: 'lazy' }, { note: 'one of 2 imports' }]],
  });
});

it('names the file that declares an edge', () => {
  expect(ask('ui', 'assets').chains).toMatchObject([[{ file: 'libs/ui/project.json', line: 3, kind: 'declared' }]]);
});

it('follows imports from a file, to a file, a project or a package', () => {
  expect(places('apps/shop/src/main.ts', 'list')).toEqual([['apps/shop/src/main.ts:1', 'apps/shop/src/routes.ts:2']]);
  expect(places('list', 'libs/ui/src/button')).toEqual([['libs/list/src/index.ts:1', 'libs/ui/src/index.ts:2']]);
  expect(places('@acme/list', 'react')).toEqual([['libs/list/src/index.ts:1', 'libs/ui/src/index.ts:1']]);
});

it('gives a cycle for a file and itself, and nothing where there is no way', () => {
  expect(places('libs/ui/src/button.ts', 'libs/ui/src/button.ts')).toEqual([
    ['libs/ui/src/button.ts:1', 'libs/ui/src/index.ts:2'],
  ]);
  expect(places('ui', 'tag:type:feature')).toEqual([]);
});

it('suggests a spelling', () => {
  expect(() => ask('shopp', 'ui')).toThrow('Did you mean "shop"?');
  expect(() => ask('shop', 'libs/ui/src/buton.ts')).toThrow('Did you mean "libs/ui/src/button.ts"?');
});

it('stops at the limit among exponentially many long chains', () => {
  const stepsFrom = (from: number) => [0, 1].map((side) => ({ from, to: from - (from % 2) + 2 + side }));
  const chains = shortestChains([0], ({ to }) => to === 40_000, stepsFrom, 3);
  expect(chains.map(({ length }) => length)).toEqual([20_000, 20_000, 20_000]);
});
