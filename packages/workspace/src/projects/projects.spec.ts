import { projectEdges } from '@nx-strata/model';
import { findingsOf, scaffold, workspaceOf } from '@nx-strata/testing';

const projectsOf = (files) =>
  workspaceOf(files).graph.projects.map(({ name, root, type, tags }) => [name, root, type, ...tags].join(' '));

test.each([
  ['npm', { 'package.json': { workspaces: ['./packages/*/', '!packages/old'] } }],
  ['yarn', { 'package.json': { workspaces: { packages: ['packages/{kit,new}'] } } }],
  ['pnpm', { 'pnpm-workspace.yaml': "packages:\n  - packages/**\n  - '!**/old/**'" }],
  ['lerna', { 'lerna.json': { packages: ['packages/kit'] } }],
])('%s workspaces', (_, files) => {
  const kit = { name: '@acme/kit', main: 'index.js', private: true, nx: { tags: ['util'] } };
  expect(
    projectsOf({ ...files, 'packages/kit/package.json': kit, 'packages/old/package.json': { name: 'old' } }),
  ).toEqual(['@acme/kit packages/kit library util npm:private']);
});

test('angular.json, workspace.json and project.json', () => {
  const files = {
    'angular.json': { projects: { shop: { root: '', projectType: 'application' } } },
    'workspace.json': { projects: { ui: 'libs/ui' } },
    'libs/ui/project.json': { projectType: 'library', tags: ['type:ui'] },
    'apps/shop-e2e/project.json': { projectType: 'application' },
    'i18n/project.json': { title: 'Projekt' },
  };
  expect(projectsOf(files)).toEqual(['shop . application', 'shop-e2e apps/shop-e2e e2e', 'ui libs/ui library type:ui']);
});

test('a name given twice is reported, unless one is in an ignored folder', () => {
  const files = { 'a/project.json': { name: 'kit' }, 'fixtures/b/project.json': { name: 'kit' } };
  expect(findingsOf(files)).toMatchObject([{ rule: 'syntax', file: 'fixtures/b/project.json', line: 2 }]);
  expect(findingsOf({ ...files, 'strata.json': { ignore: ['fixtures'] } })).toEqual([]);
});

test('a file belongs to the innermost project, or to none', () => {
  const { graph } = workspaceOf({
    ...scaffold('libs/a libs/a/inner'),
    'libs/a/x.ts': '',
    'libs/a/inner/x.ts': '',
    'libs/ab/x.ts': '',
  });
  expect(graph.files.map(({ project }) => project?.name)).toEqual(['inner', 'a', undefined]);
});

test("every edge of Nx's graph knows its evidence", () => {
  const names = ['a', 'b', 'c', 'd', 'e'];
  const files = {
    ...scaffold(names.map((name) => `libs/${name}`).join(' ')),
    'libs/a/project.json': { name: 'a', implicitDependencies: ['c'] },
    'libs/a/package.json': { name: '@acme/a', dependencies: { '@acme/d': '*' } },
    'libs/d/package.json': { name: '@acme/d' },
    'libs/a/src/index.ts': "\nimport '@acme/b';",
    'libs/b/src/index.ts': '',
  };
  const nodes = names.map((name) => [
    name,
    { type: 'lib', data: { root: `libs/${name}`, implicitDependencies: name === 'a' ? ['c'] : [] } },
  ]);
  const dependencies = { a: ['b', 'c', 'd', 'e', 'npm:react'].map((target) => ({ target, type: 'static' })) };
  const { graph } = workspaceOf(files, { nxGraph: { nodes: Object.fromEntries(nodes), dependencies } });
  const evidence = projectEdges(graph).map(({ to, imports, declared }) => [
    to.name,
    ...imports.map(({ from, line }) => `${from.path}:${line}`),
    ...declared.map(({ by, locate }) => `${by} ${locate().file}:${locate().line}`),
  ]);
  expect(evidence).toEqual([
    ['b', 'libs/a/src/index.ts:2'],
    ['c', 'implicit libs/a/project.json:3'],
    ['d', 'manifest libs/a/package.json:4'],
    ['e', 'nx libs/a/project.json:1'],
  ]);
});
