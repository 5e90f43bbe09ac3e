import { type Files, findingsOf, scaffold } from '@nx-strata/testing';

const config = (name: string, rest = '') => ({
  [`apps/${name}/module-federation.config.ts`]: `export default { name: '${name}', exposes: { './Api': './src/api.ts' }, ${rest} };`,
  [`apps/${name}/src/api.ts`]: 'export const api = 1;',
});
const BASE = {
  ...scaffold('apps/a apps/b apps/c apps/a-e2e libs/nav'),
  ...config('a'),
  ...config('b'),
  ...config('c'),
};
const check = (files: Files, ...rules: string[]) => findingsOf({ ...BASE, ...files }, ...rules);
const brief = (files: Files, ...rules: string[]) =>
  check(files, ...rules).map(({ rule, kind, severity, projects }) => `${rule} ${kind} ${severity} ${projects}`);

describe('federation-cycle', () => {
  const A_USES_B = { 'apps/a/src/api.ts': "import 'b/Api';" };

  it.each<[string, Files]>([
    ['deadlock error', { 'apps/b/src/api.ts': "import './inner';", 'apps/b/src/inner.ts': "import 'a/Api';" }],
    ['runtime error', { 'apps/b/src/main.ts': "import 'a/Api';" }],
    ['lazy error', { 'apps/b/src/api.ts': "import('a/Api');" }],
    ['type error', { 'apps/b/src/api.ts': "import { api } from 'a/Api'; export type T = typeof api;" }],
    ['test error', { 'apps/b/src/api.spec.ts': "import 'a/Api';" }],
    ['declared warn', config('b', "remotes: ['a']")],
    ['lazy error', { 'strata.json': { microfrontends: [{ project: 'b', uses: ['a/Api'] }] } }],
  ])('reports one cycle as %s', (kind, files) => {
    expect(brief({ ...A_USES_B, ...files })).toEqual([`federation-cycle ${kind} a,b`]);
  });

  it('shows each hop through a library, which reports it too', () => {
    const [finding] = check({
      ...A_USES_B,
      'apps/b/src/main.ts': "\nexport const nav = () => import('@acme/nav');",
      'libs/nav/src/index.ts': "\n\nimport 'a/Api';",
    });
    expect(finding).toMatchObject({ kind: 'lazy', members: ['a', 'b'], projects: ['a', 'b', 'nav'] });
    expect(finding!.path.map(({ file, line }) => `${file}:${line}`)).toEqual([
      'apps/b/src/main.ts:2',
      'libs/nav/src/index.ts:3',
      'apps/a/src/api.ts:1',
    ]);
  });

  it('counts a library file only for those that reach it', () => {
    const files = { 'libs/nav/src/index.ts': '', 'libs/nav/src/menu.ts': "import 'a/Api';" };
    expect(brief({ ...A_USES_B, ...files, 'apps/b/src/api.ts': "import '@acme/nav';" })).toEqual([]);
  });

  it('reports a deadlock inside a larger cycle beside it', () => {
    const found = check({
      ...A_USES_B,
      'apps/b/src/api.ts': "import 'a/Api'; import('c/Api');",
      'apps/c/src/main.ts': "import 'a/Api';",
    });
    expect(found.map(({ kind, members }) => `${kind} ${members}`).sort()).toEqual(['deadlock a,b', 'lazy a,b,c']);
  });

  it('closes a cycle with a direct import, and leaves one with no federated edge to project-cycle', () => {
    const back = { 'apps/b/src/main.ts': "import '../../a/src/api';" };
    expect(brief({ ...A_USES_B, ...back }, 'federation-cycle', 'project-cycle')).toEqual([
      'federation-cycle runtime error a,b',
    ]);
    const direct = { ...back, 'apps/a/src/main.ts': "import '../../b/src/api';" };
    expect(brief(direct, 'federation-cycle', 'project-cycle')).toEqual(['project-cycle runtime error a,b']);
  });

  it('drops an edge that a comment excuses', () => {
    const excused = { 'apps/b/src/api.ts': "// strata-ignore federation-cycle -- until the split\nimport 'a/Api';" };
    expect(brief({ ...A_USES_B, ...excused })).toEqual([]);
  });

  it('is quiet on what Nx generates, and on an app that imports its own exposes', () => {
    expect(
      brief({
        ...scaffold('', { paths: { 'a/Api': ['./apps/a/src/api.ts'], 'b/Api': ['./apps/b/src/api.ts'] } }),
        ...config('a', "remotes: ['b']"),
        'apps/a/project.json': { name: 'a', projectType: 'application', implicitDependencies: ['b'] },
        'apps/a/webpack.prod.config.ts': `import { withModuleFederation } from '@nx/react/module-federation';
          import base from './module-federation.config';
          export default withModuleFederation({ ...base, remotes: [['b', 'https://example.com/']] });`,
        'apps/a/src/main.ts': "import 'a/Api'; import('b/Api');",
        'apps/a-e2e/project.json': { name: 'a-e2e', projectType: 'application', implicitDependencies: ['a'] },
      }),
    ).toEqual([]);
  });
});

it('applies layers to federated edges', () => {
  const layers = [{ name: 'remotes', projects: ['a', 'b'], isolated: true }];
  const main = "import { loadRemote } from '@module-federation/runtime'; loadRemote('b/Api');";
  expect(brief({ 'strata.json': { layers }, 'apps/a/src/main.ts': main })).toEqual(['layer lazy error a,b']);
});

describe('federation-import', () => {
  it('names the expose to use', () => {
    const found = check({ 'apps/a/src/main.ts': "import '../../b/src/api';" }, 'federation-import');
    expect(found).toMatchObject([
      { kind: 'runtime', projects: ['a', 'b'], details: [expect.stringContaining('"b/Api"')] },
    ]);
  });

  it.each<Files>([
    { 'apps/a/src/remotes.ts': "export type { api } from '../../b/src/api';" },
    { 'apps/a-e2e/src/page.ts': "import '../../a/src/api';" },
    { 'apps/a/tailwind.config.js': "require('../b/theme');", 'apps/b/theme.js': '' },
    {
      'libs/nav/module-federation.config.ts':
        "export default { name: 'nav', exposes: { './Menu': './src/index.ts' } };",
      'libs/nav/src/index.ts': '',
      'apps/a/src/main.ts': "import '@acme/nav';",
    },
  ])('allows %j', (files) => {
    expect(brief(files, 'federation-import')).toEqual([]);
  });
});

describe('federation-expose', () => {
  it('reports a module that is not exposed, with the nearest key', () => {
    const [finding] = check({ ...config('a', "remotes: ['b']"), 'apps/a/src/main.ts': "import('b/Apis');" });
    expect(finding).toMatchObject({ rule: 'federation-expose', kind: 'not-exposed', projects: ['a', 'b'] });
    expect(finding!.details![0]).toContain('Did you mean "./Api"?');
  });

  it('reports an expose with no file once, and not a package or an ignored file', () => {
    const exposes = "{ './Api': 'apps/b/src/gone.ts', './React': 'react', './Made': './generated/made.ts' }";
    const found = check({
      '.gitignore': 'generated',
      'apps/b/module-federation.config.ts': `export default { name: 'b',\n exposes: ${exposes} };`,
      'apps/a/src/main.ts': "import 'b/Api';",
    });
    expect(found).toMatchObject([{ kind: 'no-file', file: 'apps/b/module-federation.config.ts', line: 2 }]);
  });
});

describe('federation-shared', () => {
  const sharing = (a: string, b: string, remotes = "['b']") => ({
    ...config('a', `remotes: ${remotes}, shared: { react: ${a} }`),
    ...config('b', `shared: { react: ${b} }`),
  });
  const single = (range: string, rest = '') => `{ singleton: true, requiredVersion: '${range}', ${rest} }`;

  it.each([
    [single('^19'), single('^18'), ['federation-shared singleton error a,b']],
    [single('^19'), "'^18'", ['federation-shared singleton error a,b']],
    [single('^19'), "{ singleton: false, requiredVersion: '^18' }", ['federation-shared range warn a,b']],
    ["'^19'", "'^18'", ['federation-shared range warn a,b']],
    [single('^19'), single('>=18'), []],
    [single('^19'), single('workspace:*'), []],
    [single('^19'), '{ singleton: true, requiredVersion: false }', []],
    [single('^19'), single('^18', "shareScope: 'legacy'"), []],
  ])('judges %s against %s', (a, b, expected) => {
    expect(brief(sharing(a, b))).toEqual(expected);
  });

  it('compares only those that meet on a page', () => {
    const apart = sharing(single('^19'), single('^18'), "['c']");
    expect(brief({ ...apart, ...config('b', `remotes: ['c'], shared: { react: ${single('^18')} }`) })).toEqual([]);
    const siblings = { ...sharing(single('^19'), single('^18'), '[]'), ...config('c', "remotes: ['a', 'b']") };
    expect(brief(siblings)).toEqual(['federation-shared singleton error a,b,c']);
  });

  it('counts what shareAll shares where it is imported', () => {
    const files = {
      ...config('a', `remotes: ['b'], shared: { react: ${single('^19')} }`),
      ...config('b', "shared: { ...shareAll({ singleton: true, requiredVersion: 'auto' }) }"),
      'apps/b/package.json': { name: 'b', dependencies: { react: '^18.2.0' } },
    };
    expect(brief(files)).toEqual([]);
    expect(brief({ ...files, 'apps/b/src/main.ts': "import 'react';" })).toEqual([
      'federation-shared singleton error a,b',
    ]);
  });

  it("applies Nx's shared function to the workspace's dependencies", () => {
    const shared = "shared: (name, preset) => name === 'react' ? { ...preset, requiredVersion: '^18' } : preset";
    const files = {
      ...config('a', "remotes: ['b']"),
      ...config('b', shared),
      'package.json': { dependencies: { react: '19.1.0', rxjs: '7' } },
      'apps/a/src/main.ts': "import 'react'; import 'rxjs';",
      'apps/b/src/main.ts': "import 'react'; import 'rxjs';",
    };
    expect(check(files).map(({ message }) => message)).toEqual([
      expect.stringContaining('react suits 19.1.0 (a) and ^18 (b)'),
    ]);
  });
});

describe('what cannot be read', () => {
  const files = {
    'apps/b/module-federation.config.ts': "export default { name: 'b', exposes: require('glob').sync('*') };",
    'apps/a/src/main.ts':
      "import { loadRemote } from '@module-federation/runtime'; loadRemote(id); loadRemote('b/Any');",
  };

  it('warns, and says what to write in strata.json', () => {
    expect(check(files).map(({ kind, details }) => [kind, /\[\{.*\}\]/.exec(details![0]!)![0]])).toEqual([
      ['call', '[{ "project": "a", "uses": ["remote/Module"] }]'],
      ['config', '[{ "project": "b", "exposes": { "./Module": "src/module.ts" } }]'],
    ]);
  });

  it('checks what strata.json states in its place', () => {
    const stating = (uses: string[]) => ({
      ...files,
      'strata.json': {
        microfrontends: [
          { project: 'a', uses },
          { project: 'b', exposes: { './Any': 'src/api.ts' } },
        ],
      },
    });
    expect(check(stating(['b/Any', 'elsewhere']))).toEqual([]);
    expect(check(stating(['b/Other']))).toMatchObject([{ rule: 'federation-expose', file: 'strata.json' }]);
  });

  it('refuses a wrong project or file in strata.json', () => {
    const stating = (entry: object) => () => check({ 'strata.json': { microfrontends: [entry] } });
    expect(stating({ project: 'navv' })).toThrow(
      /^strata\.json:4:7: There is no project called "navv"\. Did you mean "nav"/,
    );
    expect(stating({ project: 'a', exposes: { './X': 'src/x.ts' } })).toThrow(
      /^strata\.json:6:9: "\.\/X" exposes src\/x\.ts/,
    );
  });
});
