import { checkFiles, findingsOf, scaffold } from '@nx-strata/testing';
import fc from 'fast-check';

const byFolder = (...names) => names.map((name) => ({ name, files: [`${name}/**`] }));
const LOW_HIGH = { 'strata.json': { layers: byFolder('low', 'high') }, 'high/b.ts': 'export type B = 1;' };
const places = (files, rule = 'layer') =>
  findingsOf(files, rule).map(({ file, line, kind }) => `${file}:${line} ${kind}`);

test('each upward import is one finding, with its kind, and tests are exempt until asked for', () => {
  const files = {
    ...LOW_HIGH,
    'low/a.ts': "import { B } from '../high/b';\nimport('../high/b');",
    'low/a.spec.ts': "import '../high/b';",
  };
  expect(places(files)).toEqual(['low/a.ts:1 type', 'low/a.ts:2 lazy']);
  const strata = { ...LOW_HIGH['strata.json'], rules: { layer: { test: 'warn', type: 'off' } } };
  expect(places({ ...files, 'strata.json': strata })).toEqual(['low/a.spec.ts:1 test', 'low/a.ts:2 lazy']);
});

test('a chain through files in no layer is reported where it starts, by every project on it', () => {
  const [finding, ...others] = findingsOf({
    ...scaffold('libs/low libs/glue libs/high'),
    'strata.json': {
      layers: ['low', 'high'].map((name) => ({ name, projects: [name], reason: `${name} is special` })),
    },
    'libs/low/src/index.ts': "import '@acme/glue';",
    'libs/glue/src/index.ts': "import '@acme/high';",
    'libs/high/src/index.ts': '',
  });
  expect(others).toEqual([]);
  expect(finding).toMatchObject({
    file: 'libs/low/src/index.ts',
    projects: ['glue', 'low'],
    path: [{ to: 'glue' }, { to: 'high' }],
  });
  expect(finding.details).toContain('Reason: low is special');
});

test('both ends report an edge that Nx cannot see, and an asset has a layer too', () => {
  const findings = findingsOf(
    {
      ...scaffold('libs/low libs/high'),
      'strata.json': { layers: ['low', 'high'].map((name) => ({ name, projects: [name] })) },
      'libs/low/src/index.ts': "import.meta.glob('../../high/src/*.ts');\nimport '../../high/src/theme.css';",
      'libs/high/src/index.ts': '',
      'libs/high/src/theme.css': '',
    },
    'layer',
  );
  expect(findings.map(({ projects }) => projects)).toEqual([['high', 'low'], ['low']]);
});

test('a layer with files wins over one without', () => {
  const layers = [
    { name: 'types', projects: ['app'], files: ['**/types.ts'] },
    { name: 'app', projects: ['app'] },
  ];
  const files = {
    ...scaffold('apps/app'),
    'strata.json': { layers },
    'apps/app/types.ts': "import './main';",
    'apps/app/main.ts': "import './types';",
  };
  expect(places(files)).toEqual(['apps/app/types.ts:1 runtime']);
});

test('a stack with within repeats in each project and ignores imports between them', () => {
  const files = {
    ...scaffold('libs/a libs/b'),
    'strata.json': { stacks: [{ name: 'inner', within: ['*'], layers: byFolder('data', 'ui') }] },
    'libs/a/data/x.ts': "import '../../b/ui/x';",
    'libs/b/data/x.ts': "import '../ui/x';",
    'libs/b/ui/x.ts': '',
  };
  expect(places(files)).toEqual(['libs/b/data/x.ts:1 runtime']);
});

test("the root project's lint config is everybody's", () => {
  const files = {
    ...scaffold('libs/ui'),
    'project.json': { name: 'app', sourceRoot: 'src' },
    'strata.json': { layers: ['ui', 'app'].map((name) => ({ name, projects: [name] })) },
    'eslint.config.mjs': '',
    'src/main.ts': "import '@acme/ui';",
    'libs/ui/src/index.ts': '',
    'libs/ui/eslint.config.mjs': "import '../../eslint.config.mjs';",
  };
  expect(findingsOf(files)).toEqual([]);
});

test('upward and isolated imports are those that a plain search finds', () => {
  // Two projects in each layer, and three in none. The upper layer is isolated.
  const ranks = [0, 0, 1, 1, undefined, undefined, undefined];
  const layers = [
    { name: 'low', projects: ['p0', 'p1'] },
    { name: 'high', projects: ['p2', 'p3'], isolated: true },
  ];
  const base = {
    ...scaffold(ranks.map((_, at) => `libs/p${at}`).join(' ')),
    'strata.json': { layers, rules: { 'project-cycle': 'off', 'file-cycle': 'off' } },
  };
  fc.assert(
    fc.property(fc.array(fc.uniqueArray(fc.nat(6), { maxLength: 3 }), { minLength: 7, maxLength: 7 }), (imports) => {
      const landings = (start) => {
        const seen = new Set([start]);
        for (const at of seen) if (ranks[at] === undefined) for (const next of imports[at]) seen.add(next);
        return [...seen];
      };
      const expected = imports.flatMap((targets, from) =>
        targets.flatMap((target, line) => {
          const isBad = ranks[from] !== undefined && landings(target).some((to) => ranks[to] === 1 && to !== from);
          return isBad ? `libs/p${from}/src/index.ts:${line + 1} runtime` : [];
        }),
      );
      const sources = imports.map((targets, at) => [
        `libs/p${at}/src/index.ts`,
        targets.map((to) => `import '@acme/p${to}';`).join('\n'),
      ]);
      expect(places({ ...base, ...Object.fromEntries(sources) })).toEqual(expected);
    }),
    { seed: 2, numRuns: 60 },
  );
});

test('banned packages: by name, glob, subpath and either spelling of a built-in', () => {
  const bannedPackages = ['@angular/*', '!@angular/core', 'lodash/fp', 'node:fs'];
  const specifiers = ['@angular/common/http', '@angular/core', 'lodash', 'lodash/fp', 'fs/promises', 'node:path'];
  const files = {
    'strata.json': { layers: [{ name: 'all', files: ['*.ts'], bannedPackages }] },
    'a.ts': specifiers.map((name) => `import '${name}';`).join('\n'),
  };
  expect(findingsOf(files, 'banned-package').map(({ line }) => specifiers[line - 1])).toEqual([
    '@angular/common/http',
    'lodash/fp',
    'fs/promises',
  ]);
});

test('unlayered is off until chosen, and spares tests', () => {
  const files = { ...LOW_HIGH, 'low/a.ts': '', 'misc.ts': '', 'misc.spec.ts': '' };
  expect(places(files, 'unlayered')).toEqual([]);
  expect(
    places({ ...files, 'strata.json': { ...files['strata.json'], rules: { unlayered: 'warn' } } }, 'unlayered'),
  ).toEqual(['misc.ts:1 file']);
});

test.each([
  [
    { layers: [{ name: 'a', projects: ['tag:type:utils'] }] },
    /strata.json:5:7: Layer "a" selects nothing.*Did you mean "tag:type:util"/,
  ],
  [{ layers: [{ name: 'a', projects: ['type:util'] }] }, /Did you mean "tag:type:util"/],
  [{ layers: [{ name: 'a', files: ['libs/txet/**'] }] }, /selects nothing.*Did you mean "libs\/text\/\*\*"/],
  [
    {
      layers: [
        { name: 'a', files: ['libs/**'] },
        { name: 'b', files: ['**/*.ts'] },
      ],
    },
    /libs\/text\/src\/index.ts is in two layers, "a" and "b"/,
  ],
  [
    { stacks: [{ name: 's', within: ['*'], layers: [{ name: 'a', files: ['libs/**'] }] }] },
    /globs start at each project's root/,
  ],
  [{ stacks: [{ name: 's', within: ['txt'], layers: [{ name: 'a', files: ['**'] }] }] }, /Stack "s" selects nothing/],
])('%j is a config error', (strata, message) => {
  expect(() =>
    checkFiles({ ...scaffold('libs/text[type:util]'), 'libs/text/src/index.ts': '', 'strata.json': strata }),
  ).toThrow(message);
});
