// Runs the real @nx/enforce-module-boundaries beside the config that init makes from it.
import { REPO, scaffold } from '@nx-strata/testing';
import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { devDependencies, dependencies } from '../package.json';
import { INSTALLATION, nxWorkspace } from './harness';
import { cleanEnvironment, SETUP } from './harness/install';

const TOOLS = join(INSTALLATION.template, `../eslint-${SETUP.nx}`);

const OUR_RULE = {
  onlyTagsConstraintViolation: 'tag-constraint',
  emptyOnlyTagsConstraintViolation: 'tag-constraint',
  notTagsConstraintViolation: 'tag-constraint',
  projectWithoutTagsCannotHaveDependencies: 'tag-constraint',
  bannedExternalImportsViolation: 'banned-package',
  nestedBannedExternalImportsViolation: 'banned-package',
  noRelativeOrAbsoluteImportsAcrossLibraries: 'deep-import',
  noImportsOfApps: 'app-import',
  noImportsOfE2e: 'app-import',
  noImportOfNonBuildableLibraries: 'non-buildable-import',
  noImportsOfLazyLoadedLibraries: 'eager-import',
  noTransitiveDependencies: 'undeclared-package',
  noSelfCircularDependencies: 'self-import',
};

beforeAll(() => {
  mkdirSync(TOOLS, { recursive: true });
  const versions = {
    nx: SETUP.nx,
    '@nx/eslint-plugin': SETUP.nx,
    eslint: devDependencies.eslint,
    typescript: dependencies.typescript,
  };
  writeFileSync(join(TOOLS, 'package.json'), JSON.stringify({ private: true, devDependencies: versions }));
  const flags = ['--prefer-offline', '--no-audit', '--no-fund', '--legacy-peer-deps'];
  const { status, stderr } = spawnSync('npm', ['install', ...flags], {
    cwd: TOOLS,
    env: cleanEnvironment(),
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
}, 300_000);

/** Each tool's findings, as `file:line rule`. */
function compare(files, options): { theirs: string[]; ours: string[] } {
  const workspace = nxWorkspace({
    ...files,
    'eslint.config.cjs': `module.exports = [{
      files: ['**/*.ts'],
      languageOptions: { parser: require(${JSON.stringify(join(REPO, 'node_modules/@typescript-eslint/parser/dist/index.js'))}) },
      plugins: { '@nx': require(${JSON.stringify(require.resolve('@nx/eslint-plugin', { paths: [TOOLS] }))}) },
      rules: { '@nx/enforce-module-boundaries': ['error', ${JSON.stringify(options)}] },
    }];`,
  });
  expect(workspace.nx('g nx-strata:init').output).toContain('Carried over');
  const { findings } = JSON.parse(workspace.strata('check --format json').stdout);
  const lint = workspace.run(['node', join(TOOLS, 'node_modules/eslint/bin/eslint.js'), '--format=json', '**/*.ts']);
  expect(lint.stdout).toMatch(/^\[/);
  const theirs = JSON.parse(lint.stdout).flatMap(({ filePath, messages }) =>
    messages.map(
      ({ line, messageId, message }) =>
        `${filePath.slice(workspace.root.length + 1)}:${line} ${OUR_RULE[messageId] ?? message}`,
    ),
  );
  const ours = findings
    .filter(({ rule }) => Object.values(OUR_RULE).includes(rule))
    .map(({ file, line, rule }) => `${file}:${line} ${rule}`);
  return { theirs: [...new Set<string>(theirs)].sort(), ours: ours.sort() };
}

/** Many small workspaces in one, each with tags of its own, since a run of either tool takes seconds. */
function generated(seed: number) {
  // The lint rule knows a package only from the lock file, where pnpm offers none but the direct dependencies.
  const PACKAGES = ['nx', 'nx/bin/nx', 'nx-strata', 'nx-strata/plugin', 'node:fs'];
  const optional = (items) => fc.option(fc.subarray(items, { maxLength: 2 }), { nil: undefined, freq: 2 });
  const patterns = ['@x', '@y', '@z', '@*', '/^@[xy]$/'];
  const externals = ['nx', 'nx*', 'nx/*', 'nx-s.*', '*'];
  const constraint = fc.record({
    source: fc.subarray(patterns, { minLength: 1, maxLength: 2 }),
    onlyDependOnLibsWithTags: optional([...patterns, '*']),
    notDependOnLibsWithTags: optional(patterns),
    bannedExternalImports: optional(externals),
    allowedExternalImports: optional(externals),
  });
  const project = fc.record({
    tags: fc.subarray(['@x', '@y', '@z']),
    imports: fc.subarray([0, 1, 2, 3]),
    packages: fc.subarray(PACKAGES, { maxLength: 2 }),
  });
  const group = fc.record({
    projects: fc.array(project, { minLength: 5, maxLength: 5 }),
    constraints: fc.array(constraint, { minLength: 1, maxLength: 3 }),
  });
  const forms = [(to) => `import '${to}';`, (to) => `export * from '${to}';`, (to) => `import type {} from '${to}';`];

  const [names, files, depConstraints] = [[] as string[], {}, [] as object[]];
  for (const [id, written] of fc.sample(group, { seed, numRuns: 25 }).entries()) {
    const { projects, constraints } = JSON.parse(JSON.stringify(written).replaceAll('@', `g${id}:`));
    for (const { source, ...limits } of constraints)
      depConstraints.push({ ...(source.length > 1 ? { allSourceTags: source } : { sourceTag: source[0] }), ...limits });
    for (const [index, { tags, imports, packages }] of projects.entries()) {
      names.push(`libs/g${id}p${index}${tags.length > 0 ? `[${tags}]` : ''}`);
      // Only downward, because the lint rule says nothing more about an import on a cycle.
      const targets = [
        ...imports.filter((other) => other < index).map((other) => `@acme/g${id}p${other}`),
        ...packages,
      ];
      const source = targets.map((to, line) => forms[(line + index) % 3](to)).join('\n');
      files[`libs/g${id}p${index}/src/index.ts`] = source;
      if (index === 4) files[`libs/g${id}p${index}/src/index.spec.ts`] = source;
    }
  }
  return { files: { ...scaffold(names.join(' ')), ...files }, depConstraints };
}

it('finds exactly the breaks of depConstraints that the lint rule finds', () => {
  const { files, depConstraints } = generated(1);
  const { theirs, ours } = compare(files, { depConstraints, allow: ['g3p', '@acme/g4p0'] });
  expect(theirs.length).toBeGreaterThan(150);
  expect(ours).toEqual(theirs);
});

it('reports the same imports under its other options, where the lint rule stops at the first fault of each', () => {
  const { files, depConstraints } = generated(2);
  const buildable = { projectType: 'library', tags: ['free'], targets: { pack: { command: 'tsc' } } };
  const other = scaffold(
    'libs/a[free] libs/lazy[free] libs/exempt[free] libs/plain[free] apps/shop[free] apps/shop-e2e[free]',
  );
  const paths = {
    ...files['tsconfig.base.json'].compilerOptions.paths,
    ...other['tsconfig.base.json']['compilerOptions'].paths,
  };
  for (const [name, path] of [
    ['shop', 'apps/shop/src'],
    ['e2e', 'apps/shop-e2e/src'],
    ['built', 'libs/built/src'],
    ['a/testing', 'libs/a/testing'],
  ])
    paths[`@acme/${name}`] = [`./${path}/index.ts`];
  const { theirs, ours } = compare(
    {
      ...other,
      ...files,
      'tsconfig.base.json': { compilerOptions: { moduleResolution: 'bundler', paths } },
      ...Object.fromEntries(
        ['libs/lazy', 'libs/exempt', 'libs/plain', 'apps/shop', 'apps/shop-e2e'].map((root) => [
          `${root}/src/index.ts`,
          '',
        ]),
      ),
      'libs/built/project.json': { name: 'built', ...buildable },
      'libs/built/src/index.ts': "import '@acme/plain';",
      'libs/a/testing/ng-package.json': { lib: { entryFile: 'index.ts' } },
      'libs/a/testing/index.ts': "import '@acme/a';",
      'libs/a/src/self.ts': "import '@acme/a';",
      'libs/a/src/routes.ts': "import('@acme/lazy');\nimport('@acme/exempt');",
      'libs/a/src/index.ts': [
        '@acme/lazy',
        '@acme/exempt',
        '@acme/shop',
        '@acme/e2e',
        '../../plain/src',
        'ignore',
        'absent',
        '@acme/built',
      ]
        .map((specifier) => `import '${specifier}';`)
        .join('\n'),
    },
    {
      depConstraints: [...depConstraints, { sourceTag: 'free', onlyDependOnLibsWithTags: ['*'] }],
      checkNestedExternalImports: true,
      enforceBuildableLibDependency: true,
      buildTargets: ['pack'],
      banTransitiveDependencies: true,
      checkDynamicDependenciesExceptions: ['exempt'],
    },
  );
  const places = (findings: string[]) => [...new Set(findings.map((finding) => finding.split(' ')[0]))];
  expect(new Set(theirs.map((finding) => finding.split(' ')[1]))).toEqual(new Set(Object.values(OUR_RULE)));
  expect(theirs.filter((finding) => !ours.includes(finding))).toEqual([]);
  // The rule of Nx 22 overlooks some imports that later ones report.
  if (parseInt(SETUP.nx) > 22) expect(places(ours)).toEqual(places(theirs));
});
