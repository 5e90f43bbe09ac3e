import { checkFiles, scaffold, tempWorkspace, workspaceOf, writeFiles } from '@nx-strata/testing';
import fc from 'fast-check';
import { orderLayers } from './layer-order';
import { survey } from './survey';

const RULE = '@nx/enforce-module-boundaries';
const CONSTRAINTS = [{ sourceTag: 'type:ui', onlyDependOnLibsWithTags: ['type:util'] }];
const OPTIONS = { allow: ['^.*/eslint\\.config\\.js$'], depConstraints: CONSTRAINTS };
const SETTING = JSON.stringify({ [RULE]: ['error', OPTIONS] });

const surveyOf = (files) => survey(workspaceOf(files));
const configOf = (files) => JSON.parse(surveyOf(files).config.text);
const withOptions = (options, severity = 'error') => ({ '.eslintrc.json': { rules: { [RULE]: [severity, options] } } });

describe('the lint rule', () => {
  it.each([
    {
      'eslint.config.mjs': `import nx from '@nx/eslint-plugin'; export default [...nx.configs.base, { files: ['**/*.ts'], rules: ${SETTING} }];`,
    },
    {
      'eslint.config.ts': `import ts from 'typescript-eslint'; export default ts.config({ rules: ${SETTING} } as object);`,
    },
    {
      'eslint.config.cjs': "module.exports = [...require('./tools/base')];",
      'tools/base.js': `module.exports = [{ rules: ${SETTING} }];`,
    },
    {
      'eslint.config.js': `const depConstraints = require('./c.json'); module.exports = [{ rules: { '${RULE}': [2, { depConstraints, allow: ${JSON.stringify(OPTIONS.allow)} }] } }];`,
      'c.json': CONSTRAINTS,
    },
    {
      'eslint.config.mjs': `throw new Error('ran'); export default [];`,
      'eslint.base.config.mjs': `export default [{ rules: ${SETTING} }];`,
    },
    {
      '.eslintrc.json': `// a comment\n{ "overrides": [{ "files": ["*.ts"], "rules": ${SETTING.replace('@nx', '@nrwl/nx')} }] }`,
    },
    { '.eslintrc.js': "module.exports = { extends: ['./base'] };", 'base.json': `{ "rules": ${SETTING} }` },
    { '.eslintrc.yml': `rules: ${SETTING}` },
    { 'package.json': `{ "eslintConfig": { "rules": ${SETTING} } }` },
  ])('is read from %j', (files) => {
    expect(configOf(files)).toMatchObject(OPTIONS);
  });

  it('has each of its options carried over', () => {
    const options = {
      buildTargets: ['pack'],
      checkDynamicDependenciesExceptions: ['x'],
      checkNestedExternalImports: true,
    };
    const switches = {
      enforceBuildableLibDependency: true,
      banTransitiveDependencies: true,
      allowCircularSelfDependency: true,
    };
    const config = configOf(withOptions({ ...options, ...switches }, 'warn'));
    expect(config).toMatchObject(options);
    expect(config.rules).toMatchObject({
      'tag-constraint': 'warn',
      'non-buildable-import': 'warn',
      'undeclared-package': 'warn',
    });
    expect(config.rules['self-import']).toBeUndefined();
  });

  it('keeps only the ignored cycles that exist', () => {
    const { config, report } = surveyOf({
      ...scaffold('libs/a libs/b libs/c'),
      ...withOptions({
        ignoredCircularDependencies: [
          ['a', 'b'],
          ['a', 'gone'],
        ],
      }),
      'libs/a/src/index.ts': "import type {} from '@acme/b';",
      'libs/b/src/index.ts': "import '@acme/c';",
      'libs/c/src/index.ts': "import '@acme/a';",
    });
    expect(JSON.parse(config.text).allow).toMatchObject([{ from: 'a', to: 'b', rules: ['project-cycle'] }]);
    expect(report.findings).toEqual([]);
  });

  it('is taken from the block for all source, and the others are named', () => {
    const overrides = [
      { files: ['*.ts'], rules: { [RULE]: ['error', OPTIONS] } },
      { files: ['*.spec.ts'], rules: { [RULE]: ['error', { depConstraints: [] }] } },
    ];
    const { config, notes } = surveyOf({
      '.eslintrc.json': { overrides },
      'libs/a/.eslintrc.json': { rules: { [RULE]: 'warn' } },
    });
    expect(JSON.parse(config.text)).toMatchObject(OPTIONS);
    expect(notes.join('\n')).toMatch(/setting for \*\.spec\.ts[^]*libs\/a\/\.eslintrc\.json/);
  });

  it('is left behind when it is off', () => {
    expect(Object.keys(configOf(withOptions(OPTIONS, 'off')))).toEqual(['$schema']);
  });

  it.each([
    {
      'eslint.config.js': `module.exports = [{ rules: { '${RULE}': ['error', { depConstraints: [...${JSON.stringify(CONSTRAINTS)}, ...require('x').more()] }] } }];`,
    },
    withOptions({ depConstraints: [...CONSTRAINTS, { sourceTag: '/(/' }], allow: ['*.js'] }),
  ])('says what it could not read, and forbids nothing for it', (files) => {
    const { config, notes } = surveyOf(files);
    expect(JSON.parse(config.text).depConstraints).toEqual([
      ...CONSTRAINTS,
      { sourceTag: '*', onlyDependOnLibsWithTags: ['*'] },
    ]);
    expect(notes[1]).toContain('copy the rest');
  });
});

describe('layers', () => {
  const namesIn = (files) => configOf(files).layers?.map(({ name }) => name);
  const usual = {
    ...scaffold('libs/a[type:feature] libs/b[type:ui] libs/c[type:util] libs/glue'),
    'libs/a/src/index.ts': '',
  };

  it('follow custom where nothing else decides', () => {
    expect(namesIn(usual)).toEqual(['util', 'ui', 'feature']);
  });

  it('follow the imports, through untagged projects too, and not those of tests', () => {
    const imports = { 'libs/b/src/index.ts': "import '@acme/glue';", 'libs/glue/src/index.ts': "import '@acme/a';" };
    expect(namesIn({ ...usual, ...imports, 'libs/c/src/c.spec.ts': "import '@acme/a';" })).toEqual([
      'util',
      'feature',
      'ui',
    ]);
  });

  it('follow the constraints before custom', () => {
    const depConstraints = [{ sourceTag: 'type:ui', onlyDependOnLibsWithTags: ['type:feature'] }];
    expect(namesIn({ ...usual, ...withOptions({ depConstraints }) })).toEqual(['util', 'feature', 'ui']);
  });

  it('join the tags that the constraints let use each other', () => {
    const both = ['type:ui', 'type:util'];
    const depConstraints = both.map((sourceTag) => ({ sourceTag, onlyDependOnLibsWithTags: both }));
    expect(namesIn({ ...usual, ...withOptions({ depConstraints }) })).toEqual(['util+ui', 'feature']);
  });

  it('give a project with two tags the higher one', () => {
    expect(configOf({ ...usual, ...scaffold('libs/d[type:util,type:feature]') }).layers[0].projects).toEqual([
      'tag:type:util',
      '!tag:type:feature',
    ]);
  });

  it('prefer layer: tags, and need two', () => {
    expect(namesIn(scaffold('libs/a[type:ui,layer:x] libs/b[type:util,layer:y]'))).toEqual(['x', 'y']);
    expect(namesIn(scaffold('libs/a[type:ui] libs/b[type:ui]'))).toBeUndefined();
  });

  it('put no import of an acyclic graph upward', () => {
    const names = ['a', 'b', 'c', 'd', 'e', 'f'];
    const weights = fc.array(fc.nat(2), { minLength: 36, maxLength: 36 });
    fc.assert(
      fc.property(fc.shuffledSubarray(names, { minLength: 6 }), weights, (truth, matrix) => {
        const pull = (user, used) =>
          truth.indexOf(user) > truth.indexOf(used) ? matrix[truth.indexOf(user) * 6 + truth.indexOf(used)] : 0;
        const order = orderLayers(names, pull);
        return (
          order.length === 6 && order.every((low, index) => order.slice(index).every((high) => pull(low, high) === 0))
        );
      }),
      { seed: 7 },
    );
  });
});

it('gives a config that loads and a baseline that makes it pass, whatever the tags', () => {
  const tags = fc.subarray([
    'type:ui',
    'type:util',
    'type:app',
    'type:*',
    'type:{a}',
    'type:',
    'layer:a b',
    'layer:!x',
  ]);
  const project = fc.record({ tags, imports: fc.subarray(['a', 'b', 'c']) });
  fc.assert(
    fc.property(fc.tuple(project, project, project), (projects) => {
      const root = tempWorkspace({ ...scaffold('libs/a libs/b libs/c'), ...withOptions(OPTIONS) });
      for (const [index, name] of ['a', 'b', 'c'].entries()) {
        writeFiles(root, {
          [`libs/${name}/project.json`]: { name, tags: projects[index].tags },
          [`libs/${name}/src/index.ts`]: projects[index].imports.map((other) => `import '@acme/${other}';`).join(''),
        });
      }
      const { config, baseline } = surveyOf(root);
      for (const written of [config, baseline]) if (written) writeFiles(root, { [written.file]: written.text });
      expect(checkFiles(root).findings).toEqual([]);
    }),
    { seed: 7, numRuns: 25 },
  );
});

it('replaces neither a config nor a baseline', () => {
  const files = {
    ...withOptions(OPTIONS),
    'strata.json': {},
    'strata.baseline.json': { version: 1, rules: {} },
    'a.ts': "import './b';",
  };
  expect(surveyOf(files)).toMatchObject({
    config: undefined,
    baseline: undefined,
    notes: [expect.stringContaining('pasted in')],
  });
});
