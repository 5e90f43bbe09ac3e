import { findingsOf, scaffold, tempWorkspace } from '@nx-strata/testing';
import { runCommand, runSharedLib } from '../__tests__/generate';
import { filesIn } from '../__tests__/program';

async function generated(files, options) {
  const root = tempWorkspace(files);
  await runSharedLib(root, { name: 'kit', ...options });
  const written = filesIn(root);
  return { ...written, root, json: (path) => JSON.parse(written[path]) };
}

it('adds an alias and keeps the comments and layout of the tsconfig', async () => {
  const tsconfig = (more) =>
    `{\r\n\t// Shared.\r\n\t"compilerOptions": {\r\n\t\t"baseUrl": ".",\r\n\t\t"paths": {\r\n\t\t\t"@shop/a": ["libs/a/src/index.ts"]${more}\r\n\t\t}\r\n\t}\r\n}\r\n`;
  const files = await generated(
    { ...scaffold('libs/a'), 'libs/a/src/index.ts': '', 'tsconfig.base.json': tsconfig(' // first') },
    { tags: 'x, y' },
  );
  expect(files['tsconfig.base.json']).toBe(tsconfig(', // first\r\n\t\t\t"@shop/kit": ["libs/kit/src/index.ts"]'));
  expect(files.json('libs/kit/project.json')).toMatchObject({ name: 'kit', projectType: 'library', tags: ['x', 'y'] });
  expect(files['libs/kit/src/index.ts']).toBe('export {};\n');
  expect(files['libs/kit/package.json']).toBeUndefined();
});

it('names the library in a layer that lists its projects', async () => {
  const config = {
    layers: [
      { name: 'base', projects: ['a'] },
      { name: 'top', projects: ['tag:top'] },
    ],
  };
  const files = {
    ...scaffold('libs/a libs/b[top]'),
    'libs/a/src/index.ts': '',
    'libs/b/src/index.ts': '',
    'strata.json': config,
  };
  expect((await generated(files, { layer: 'base' })).json('strata.json').layers[0].projects).toEqual(['a', 'kit']);
  expect((await generated(files, { layer: 'top' })).json('libs/kit/project.json').tags).toEqual(['top']);
  const upward = { ...files, 'libs/a/src/index.ts': 'export const a = 1;' };
  await expect(generated(upward, { layer: 'top', move: 'libs/a/src/index.ts' })).rejects.toThrow(
    'it would break a layer',
  );
});

it('gives the alias to a project that has paths of its own, and its compiler options to the library', async () => {
  const compilerOptions = { jsx: 'react-jsx', paths: { '~/*': ['./src/*'] } };
  const files = await generated(
    {
      ...scaffold('apps/web'),
      'apps/web/tsconfig.json': { extends: '../../tsconfig.base.json', compilerOptions },
      'apps/web/src/env.d.ts': 'declare const VERSION: string;',
      'apps/web/src/text.ts': "export const text = 'v';",
      'apps/web/src/badge.tsx': "import { text } from '~/text';\nexport const Badge = () => <b>{text}{VERSION}</b>;",
      'apps/web/src/main.tsx': "import { Badge } from '~/badge';\nconsole.log(<Badge />);",
    },
    { move: 'apps/web/src/badge.tsx' },
  );
  expect(files['libs/kit/src/lib/badge.tsx']).toContain("from './text'");
  expect(files.json('apps/web/tsconfig.json').compilerOptions.paths['@acme/kit']).toEqual([
    '../../libs/kit/src/index.ts',
  ]);
  expect(files.json('libs/kit/tsconfig.json')).toMatchObject({
    compilerOptions: { jsx: 'react-jsx' },
    include: ['src', '../../apps/web/src/env.d.ts'],
  });
  expect(findingsOf(files.root)).toEqual([]);
});

describe('in a workspace of packages', () => {
  const member = (name, dependencies, references) => ({
    [`packages/${name}/package.json`]: {
      name: `@acme/${name}`,
      version: '1.0.0',
      type: 'module',
      exports: { '.': './dist/index.js' },
      dependencies,
    },
    [`packages/${name}/tsconfig.json`]: {
      extends: '../../tsconfig.base.json',
      compilerOptions: { rootDir: 'src', outDir: 'dist' },
      include: ['src'],
      references: references.map((other) => ({ path: `../${other}` })),
    },
  });
  const files = {
    'package.json': { private: true },
    'pnpm-workspace.yaml': "packages:\n  - 'packages/*' # ours\n",
    'tsconfig.base.json': { compilerOptions: { composite: true, module: 'nodenext' } },
    'tsconfig.json': { files: [], references: [{ path: './packages/a' }, { path: './packages/b' }] },
    ...member('a', { '@acme/b': 'workspace:^', dayjs: '^1.0.0' }, ['b']),
    ...member('b', { '@acme/a': 'workspace:^' }, ['a']),
    'packages/a/src/index.ts':
      "import { b } from '@acme/b';\nimport day from 'dayjs';\nexport const now = () => day();\nexport const a = () => b;",
    'packages/b/src/index.ts': "import { now } from '@acme/a';\nexport const b = () => now();",
  };

  it('moves dependencies and references with the imports', async () => {
    const root = tempWorkspace(files);
    await runCommand(root, findingsOf(root, 'project-cycle')[0].suggestions[0].command);
    const json = (path) => JSON.parse(filesIn(root)[path]);
    expect(json('packages/shared-now/package.json')).toEqual({
      name: '@acme/shared-now',
      version: '1.0.0',
      type: 'module',
      exports: { '.': './dist/index.js' },
      dependencies: { dayjs: '^1.0.0' },
    });
    expect(json('packages/b/package.json').dependencies).toEqual({ '@acme/shared-now': 'workspace:^' });
    expect(json('packages/b/tsconfig.json').references).toEqual([{ path: '../shared-now' }]);
    expect(json('tsconfig.json').references).toContainEqual({ path: './packages/shared-now' });
    expect(findingsOf(root)).toEqual([]);
  });

  it('lists a folder that the workspace does not cover', async () => {
    const written = await generated(files, { directory: 'shared/kit', tags: 'util' });
    expect(written['pnpm-workspace.yaml']).toBe("packages:\n  - 'packages/*' # ours\n  - 'shared/kit'\n");
    expect(written.json('shared/kit/package.json').nx).toEqual({ tags: ['util'] });
  });
});
