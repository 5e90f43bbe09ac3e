// Far more changes than the e2e tests can put to real Nx, against a model of how `affected` picks tasks.
import { checkWorkspace, updateBaseline } from '@nx-strata/check';
import { relativeSpecifier } from '@nx-strata/model';
import { scaffold, tempWorkspace, workspaceOf, writeFiles } from '@nx-strata/testing';
import fc from 'fast-check';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { Reporters } from './executors/check-cycles/reporters';

const ROOTS = { first: 'apps/first', a: 'libs/a', b: 'libs/b', c: 'libs/c', host: 'apps/host', remote: 'apps/remote' };
const APPS = ['host', 'remote'];
const PATHS = [
  ...['a', 'b', 'c'].flatMap((name) => ['index', 'x', 'y'].map((file) => `libs/${name}/src/${file}.ts`)),
  ...APPS.flatMap((name) => [`apps/${name}/src/main.ts`, `apps/${name}/src/page.ts`]),
  ...['libs/a/src/x.spec.ts', 'tools/x.ts', 'tools/y.ts'],
];
const RULES = {
  ...Object.fromEntries(['file-cycle', 'unresolved', 'load-order-risk', 'eager-import'].map((rule) => [rule, 'error'])),
  'deep-import': 'off',
  'hidden-dependency': 'off',
};

const FORMS = {
  extends: (from, n) => `import { V as V${n} } from '${from}'; export class D${n} extends V${n} {}`,
  later: (from, n) => `import { V as V${n} } from '${from}'; export const f${n} = () => V${n};`,
  passes: (from, n) => `export { V as V${n} } from '${from}';`,
  star: (from) => `export * from '${from}';`,
  bare: (from) => `import '${from}';`,
  lazy: (from, n) => `export const g${n} = () => import('${from}');`,
  worker: (from, n) => `export const w${n} = new Worker(new URL('${from}', import.meta.url));`,
  remote: (_, n, app) => `export const r${n} = () => import('${app}/Page');`,
  eagerRemote: (_, __, app) => `import '${app}/Page';`,
};
const DECLARATIONS = ['export class V {}', 'export class V {}', 'export interface V {}', ''];

const statement = fc.record({
  form: fc.constantFrom('extends', 'later', 'later', ...Object.keys(FORMS)),
  to: fc.constantFrom(...PATHS),
  app: fc.constantFrom(...APPS),
  isHidden: fc.constantFrom(false, false, true),
});
const source = fc.record({
  statements: fc.array(statement, { maxLength: 2 }),
  declaration: fc.constantFrom(...DECLARATIONS),
});
const layer = fc.constantFrom('low', 'high', 'none');
const state = fc.record({
  sources: fc.record(
    Object.fromEntries(
      PATHS.map((path) => [path, fc.oneof(source, fc.constant({ statements: [], declaration: DECLARATIONS[0] }))]),
    ),
  ),
  // Chance alone would seldom make a cycle that crashes.
  fragile: fc.option(fc.tuple(fc.constantFrom(...PATHS), fc.constantFrom(...PATHS))),
  tags: fc.record({ a: layer, b: layer, c: layer }),
  hasRootProject: fc.constantFrom(false, false, false, true),
});
const change = fc.oneof(
  { weight: 6, arbitrary: fc.record({ path: fc.constantFrom(...PATHS), source: fc.option(source, { freq: 6 }) }) },
  fc.record({ project: fc.constantFrom('a', 'b', 'c'), tag: layer }),
);

const ownerOf = (path) => Object.keys(ROOTS).find((name) => path.startsWith(`${ROOTS[name]}/`));

/** Writes the sources, and returns the graph that Nx would make of them. */
function lay(root, { sources, tags, hasRootProject }) {
  const dependencies = Object.fromEntries([...Object.keys(ROOTS), 'root'].map((name) => [name, []]));
  for (const [path, content] of Object.entries(sources)) {
    const lines = content?.statements.map(({ form, to, app, isHidden }, n) => {
      const [from, target] = [ownerOf(path) ?? 'root', ownerOf(to)];
      if (target && target !== from && !isHidden && !/worker|emote/.test(form))
        dependencies[from].push({ target, type: 'static' });
      return FORMS[form](relativeSpecifier(path, to), n, app);
    });
    if (lines) writeFiles(root, { [path]: [...lines, content.declaration, 'export {};'].join('\n') });
    else rmSync(join(root, path), { force: true });
  }
  const roots = { ...ROOTS, ...(hasRootProject && { root: '.' }) };
  const steward = hasRootProject ? 'root' : 'first';
  const node = (name) => ({
    type: roots[name].startsWith('apps') ? 'app' : 'lib',
    data: {
      root: roots[name],
      tags: [tags[name] ?? { first: 'low', host: 'high' }[name] ?? 'none'],
      targets: { check: { executor: 'nx-strata:check-cycles', metadata: { steward: name === steward } } },
    },
  });
  if (!hasRootProject) delete dependencies.root;
  return { nodes: Object.fromEntries(Object.keys(roots).map((name) => [name, node(name)])), dependencies, steward };
}

function affectedBy(project, { dependencies }) {
  const affected = new Set([project]);
  for (const name of affected) {
    for (const [other, edges] of Object.entries(dependencies))
      if (edges.some(({ target }) => target === name)) affected.add(other);
  }
  return affected;
}

test('a change that gives a passing workspace an error fails a task that it affects', () => {
  const federation = (name) => [
    `apps/${name}/module-federation.config.js`,
    `export default ${JSON.stringify({ name, remotes: APPS.filter((other) => other !== name), exposes: { './Page': './src/page.ts' } })};`,
  ];
  const seen = new Set();
  fc.assert(
    fc.property(state, fc.array(change, { minLength: 5, maxLength: 5 }), ({ fragile, ...before }, changes) => {
      before.sources = { ...before.sources };
      fragile?.forEach((path, at) => {
        const statements = [{ form: at ? 'later' : 'extends', to: fragile[1 - at] }];
        before.sources[path] = { statements, declaration: DECLARATIONS[0] };
      });
      const root = tempWorkspace({
        ...scaffold(Object.values(ROOTS).join(' ')),
        ...Object.fromEntries(APPS.map(federation)),
        'apps/first/src/main.ts': '',
        'strata.json': {
          layers: ['low', 'high'].map((name) => ({ name, projects: [`tag:${name}`] })),
          depConstraints: [{ sourceTag: '*' }, { sourceTag: 'low', notDependOnLibsWithTags: ['high'] }],
          rules: RULES,
        },
      });
      updateBaseline(workspaceOf(root, { nxGraph: lay(root, before) }), {});
      for (const { path, source: content, project, tag } of changes) {
        const after = project
          ? { ...before, tags: { ...before.tags, [project]: tag } }
          : { ...before, sources: { ...before.sources, [path]: content } };
        const projectGraph = lay(root, after);
        const workspace = workspaceOf(root, { nxGraph: projectGraph });
        const errors = checkWorkspace(workspace, { advice: false }).findings.filter(
          ({ severity }) => severity === 'error',
        );
        if (errors.length === 0) continue;
        // A file in no project is an input of the steward alone, unless a root project owns it.
        const owner = project ?? ownerOf(path);
        const affected = owner ? affectedBy(owner, projectGraph) : new Set([projectGraph.steward]);
        const reporters = new Reporters(workspace, { projectGraph }, [...affected]);
        const told = errors.map(
          (error) => `${error.rule} in ${error.file}: ${error.message}, told by ${reporters.of(error)}`,
        );
        const fails = errors.some((error) => reporters.of(error).some((name) => affected.has(name)));
        expect({ changed: path ?? project, told, fails }).toEqual({ changed: path ?? project, told, fails: true });
        for (const { rule } of errors) seen.add(rule);
      }
    }),
    { seed: 6, numRuns: 80, endOnFailure: true },
  );
  expect([...seen]).toEqual(
    expect.arrayContaining(['layer', 'load-order', 'federation-cycle', 'unresolved', 'stale-exception']),
  );
});
