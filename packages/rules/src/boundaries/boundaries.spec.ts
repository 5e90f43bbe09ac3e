import { findingsOf, scaffold } from '@nx-strata/testing';

const PROJECTS = 'libs/a[scope:shop,type:ui] libs/b[scope:admin,type:util] libs/c[type:data] libs/plain apps/shop';

const workspace = (source: string, config = {}, files = {}) => ({
  ...scaffold(PROJECTS),
  ...Object.fromEntries(['b', 'c', 'plain'].map((name) => [`libs/${name}/src/index.ts`, 'export class X {}'])),
  'package.json': { dependencies: { react: '*', rxjs: '*' }, devDependencies: { '@types/estree': '*' } },
  'apps/shop/src/main.ts': '',
  'libs/a/src/index.ts': source,
  'strata.json': config,
  ...files,
});
const rulesIn = (...args: Parameters<typeof workspace>) => findingsOf(workspace(...args)).map(({ rule }) => rule);
const constrained = (constraint, more = {}) => ({
  depConstraints: [{ sourceTag: '*' }, { ...(!constraint.allSourceTags && { sourceTag: 'type:ui' }), ...constraint }],
  ...more,
});

describe('tag-constraint', () => {
  it.each([
    [{ onlyDependOnLibsWithTags: ['type:util'] }, ['c', 'plain']],
    [{ onlyDependOnLibsWithTags: ['type:*'] }, ['plain']],
    [{ onlyDependOnLibsWithTags: ['/^scope/'] }, ['c', 'plain']],
    [{ onlyDependOnLibsWithTags: ['*'] }, []],
    [{ onlyDependOnLibsWithTags: [] }, ['b', 'c']],
    [{ notDependOnLibsWithTags: ['scope:admin'] }, ['b']],
    [{ allSourceTags: ['scope:*', 'type:ui'], notDependOnLibsWithTags: ['type:data'] }, ['c']],
    [{ allSourceTags: ['scope:admin', 'type:ui'], onlyDependOnLibsWithTags: [] }, []],
  ])('under %j forbids %j', (constraint, targets) => {
    const source = "import '@acme/b'; import '@acme/c'; import '@acme/plain';";
    expect(findingsOf(workspace(source, constrained(constraint))).map(({ path }) => path[0].to)).toEqual(targets);
  });

  it('follows a ban through other projects, and shows the way and the reason', () => {
    const config = constrained({ notDependOnLibsWithTags: ['type:data'], reason: 'Views stay pure.' });
    const [finding] = findingsOf(
      workspace("import '@acme/b';", config, { 'libs/b/src/index.ts': "import '@acme/c';" }),
    );
    expect(finding.message).toBe(
      'a imports b, but a project tagged "type:ui" may not depend on "type:data", and b depends on c',
    );
    expect(finding.path.map(({ to }) => to)).toEqual(['b', 'c']);
    expect(finding.details).toContain('Reason: Views stay pure.');
    expect(finding.projects).toEqual(['a']);
  });

  it('lets a project that no constraint covers import none', () => {
    expect(rulesIn("import '@acme/b';", { depConstraints: [{ sourceTag: 'other' }] })).toEqual(['tag-constraint']);
    expect(rulesIn("import '@acme/b';", { depConstraints: [] })).toEqual([]);
  });

  it('judges tests, types and relative paths', () => {
    const config = constrained({ onlyDependOnLibsWithTags: ['none'] });
    const files = workspace("import type { X } from '@acme/b'; import '../../c/src';", config, {
      'libs/a/src/x.spec.ts': "import '@acme/b';",
    });
    expect(findingsOf(files, 'tag-constraint').map(({ kind }) => kind)).toEqual(['type', 'runtime', 'test']);
  });
});

describe('banned-package under a constraint', () => {
  it.each([
    [{ bannedExternalImports: ['react'] }, ['react']],
    [{ bannedExternalImports: ['r*'] }, ['react', 'react/jsx-runtime', 'rxjs']],
    [{ bannedExternalImports: ['*'] }, ['react', 'react/jsx-runtime', 'rxjs']],
    [{ allowedExternalImports: ['react*'] }, ['rxjs']],
    [{ allowedExternalImports: ['react*', 'rxjs'], bannedExternalImports: ['react/*'] }, ['react/jsx-runtime']],
  ])('%j forbids %j', (constraint, specifiers) => {
    const source = ['react', 'react/jsx-runtime', 'rxjs', 'node:fs', 'path', 'some-alias/x'].map(
      (name) => `import '${name}';`,
    );
    const findings = findingsOf(workspace(source.join('\n'), constrained(constraint)));
    expect(findings.map(({ path }) => path[0].specifier)).toEqual(specifiers);
  });

  it('judges tests, and reports once what a layer bans too', () => {
    const layers = [{ name: 'ui', projects: ['a'], bannedPackages: ['react'] }];
    const config = constrained({ bannedExternalImports: ['react'] }, { layers });
    const findings = findingsOf(workspace("import 'react';", config, { 'libs/a/src/x.spec.ts': "import 'react';" }));
    expect(findings.map(({ kind }) => kind)).toEqual(['runtime', 'constraint-test']);
  });

  it('looks into dependencies only when asked', () => {
    const files = { 'libs/b/src/index.ts': "import '@acme/c';", 'libs/c/src/index.ts': "import 'react';" };
    const config = constrained({ bannedExternalImports: ['react'] });
    expect(rulesIn("import '@acme/b';", config, files)).toEqual([]);
    const [finding] = findingsOf(
      workspace("import '@acme/b';", { ...config, checkNestedExternalImports: true }, files),
    );
    expect(finding.path.map(({ specifier }) => specifier)).toEqual(['@acme/b', '@acme/c', 'react']);
  });
});

describe('deep-import', () => {
  it('names the entry point to use', () => {
    const findings = findingsOf(
      workspace("import '../../b/src';\nimport '../../b/src/x';", {}, { 'libs/b/src/x.ts': '' }),
    );
    expect(findings.map(({ rule, severity, details }) => [rule, severity, details[0].split(',')[0]])).toEqual([
      ['deep-import', 'warn', 'Import it as "@acme/b".'],
      ['deep-import', 'warn', 'Import it from "@acme/b"'],
    ]);
  });

  it('reports a subpath that exports does not offer', () => {
    const findings = findingsOf({
      'package.json': { workspaces: ['packages/*'] },
      'packages/a/package.json': { name: 'a' },
      'packages/a/index.js': "import 'b/open';\nimport 'b/secret.js';",
      'packages/b/package.json': { name: 'b', exports: { './open': './open.js' } },
      'packages/b/open.js': '',
      'packages/b/secret.js': '',
    });
    expect(findings).toMatchObject([{ rule: 'deep-import', line: 2 }]);
  });

  it.each(['src', 'app', 'lib'])("leaves alone a root project's tooling, and not its source in %s", (folder) => {
    const files = {
      'project.json': { name: 'root' },
      'tool.config.ts': "import './libs/b/src';",
      [`${folder}/main.ts`]: "import '../libs/b/src';",
    };
    expect(findingsOf(workspace('', {}, files))).toMatchObject([{ rule: 'deep-import', file: `${folder}/main.ts` }]);
  });

  it('reports a file in no project only when asked', () => {
    const args = (rules) =>
      ["import '../../../preset';", { rules }, { 'preset.ts': "import './libs/b/src';" }] as const;
    expect(rulesIn(...args({ 'deep-import': 'error' }))).toEqual([]);
    expect(rulesIn(...args({ 'deep-import': { outside: 'error' } }))).toEqual(['deep-import']);
  });
});

describe('the rules that are off until chosen', () => {
  const buildable = (name, target = 'build') => ({
    [`libs/${name}/project.json`]: { name, projectType: 'library', targets: { [target]: { command: 'tsc' } } },
  });
  const LAZY = "const load = () => import('@acme/b');";
  const secondary = {
    ...scaffold(PROJECTS, { paths: { '@acme/a/testing': ['./libs/a/testing/index.ts'] } }),
    'libs/a/testing/ng-package.json': {},
    'libs/a/testing/index.ts': "import '@acme/a';",
  };

  it.each([
    ['app-import', "import '../../../apps/shop/src/main';", {}],
    ['non-buildable-import', "import '@acme/b';", buildable('a')],
    ['eager-import', `import '@acme/b'; ${LAZY}`, {}],
    ['eager-import', `import '@acme/c'; ${LAZY}`, { 'libs/b/src/index.ts': "import('@acme/c');" }],
    ['undeclared-package', "import 'tslib/x';", {}],
    ['self-import', '', { 'libs/a/src/x.ts': "import '@acme/a';" }],
  ])('%s reports %j', (rule, source, files) => {
    expect(findingsOf(workspace(source, {}, files), rule)).toEqual([]);
    expect(findingsOf(workspace(source, { rules: { [rule]: 'error' } }, files), rule)).toHaveLength(1);
  });

  it.each([
    ['non-buildable-import', "import '@acme/b';", {}, { ...buildable('a'), ...buildable('b') }],
    [
      'non-buildable-import',
      "import '@acme/b';",
      { buildTargets: ['build', 'pack'] },
      { ...buildable('a'), ...buildable('b', 'pack') },
    ],
    ['eager-import', `import { X } from '@acme/b'; let x: X; ${LAZY}`, {}, {}],
    ['eager-import', `import '@acme/b'; ${LAZY}`, { checkDynamicDependenciesExceptions: ['@acme/*'] }, {}],
    ['eager-import', "import '@acme/b';", {}, { 'libs/a/src/x.spec.ts': LAZY }],
    ['undeclared-package', "import 'react'; import 'fs'; import type { Node } from 'estree';", {}, {}],
    ['undeclared-package', "import 'tslib';", {}, { 'libs/a/package.json': { peerDependencies: { tslib: '*' } } }],
    ['self-import', '', {}, secondary],
  ])('%s accepts %j with %j', (rule, source, config, files) => {
    expect(findingsOf(workspace(source, { ...config, rules: { [rule]: 'error' } }, files), rule)).toEqual([]);
  });
});
