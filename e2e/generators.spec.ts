import { scaffold } from '@nx-strata/testing';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { nxWorkspace, REPO } from './harness';

const TSC = `node ${join(REPO, 'node_modules/typescript/bin/tsc')}`;
const TSX = `node ${join(REPO, 'node_modules/tsx/dist/cli.mjs')} --tsconfig tsconfig.base.json`;
const COMPILER = { strict: true, noUnusedLocals: true, skipLibCheck: true, lib: ['es2020'] };
const CONSOLE = 'declare const console: { log(...values: unknown[]): void };\n';

const code = (folder) => ({
  [`${folder}/auth/src/index.ts`]: [
    "import { findUser } from '@acme/users';",
    '/** What a user may do. */',
    'export enum Role { Guest, Admin }',
    'export const canEdit = (id: string): boolean => findUser(id).role === Role.Admin;',
  ].join('\n'),
  [`${folder}/users/src/index.ts`]: [
    "import { Role } from '@acme/auth';",
    "export const findUser = (id: string) => ({ id, role: id === 'root' ? Role.Admin : Role.Guest });",
  ].join('\n'),
  'apps/web/src/main.ts': `import { canEdit, Role } from '@acme/auth';\n${CONSOLE}console.log(canEdit('root'), Role[Role.Guest]);`,
});

function succeed(workspace, command) {
  const { status, output, stdout } = workspace.run(command);
  if (status !== 0) throw new Error(`${command} failed:\n${output}`);
  return stdout;
}

/** The first command in the text that `check` prints. */
function printedCommand(workspace) {
  return /nx g nx-strata:.*/.exec(workspace.strata('check --standalone').output)[0];
}

function expectClean(workspace) {
  expect(JSON.parse(succeed(workspace, 'nx-strata check --format json')).findings).toEqual([]);
}

it('ends a project cycle in a workspace of tsconfig paths', () => {
  const workspace = nxWorkspace({ ...scaffold('libs/auth libs/users apps/web', COMPILER), ...code('libs') });
  const before = succeed(workspace, `${TSX} apps/web/src/main.ts`);
  const command = printedCommand(workspace);
  expect(succeed(workspace, `${command} --dry-run`)).toContain('libs/shared-role/src/lib/role.ts');
  expect(workspace.exists('libs/shared-role')).toBe(false);

  succeed(workspace, command);
  expectClean(workspace);
  succeed(workspace, `${TSC} -p tsconfig.base.json --noEmit`);
  expect(succeed(workspace, `${TSX} apps/web/src/main.ts`)).toBe(before);

  const again = workspace.run(command);
  expect(again.status).toBe(1);
  expect(again.output).toContain('Nothing was changed');
  expect(again.output).not.toMatch(/^\s+at /m);
});

it('ends a project cycle in a workspace of packages with project references', () => {
  const roots = { auth: 'packages/auth', users: 'packages/users', web: 'apps/web' };
  const member = (name, used) => ({
    [`${roots[name]}/package.json`]: {
      name: `@acme/${name}`,
      private: true,
      type: 'module',
      ...(name !== 'web' && {
        exports: { '.': { source: './src/index.ts', types: './dist/index.d.ts', default: './dist/index.js' } },
      }),
      dependencies: { [`@acme/${used}`]: '*' },
    },
    [`${roots[name]}/tsconfig.json`]: {
      extends: '../../tsconfig.base.json',
      compilerOptions: { rootDir: 'src', outDir: 'dist' },
      include: ['src'],
      references: [{ path: `../../${roots[used]}` }],
    },
  });
  const workspace = nxWorkspace({
    'package.json': { workspaces: ['packages/*', 'apps/*'] },
    'pnpm-workspace.yaml': "packages: ['packages/*', 'apps/*']\n",
    'tsconfig.base.json': { compilerOptions: { ...COMPILER, composite: true, module: 'nodenext', types: [] } },
    'tsconfig.json': { files: [], references: Object.values(roots).map((root) => ({ path: `./${root}` })) },
    ...member('auth', 'users'),
    ...member('users', 'auth'),
    ...member('web', 'auth'),
    ...code('packages'),
  });
  mkdirSync(join(workspace.root, 'node_modules/@acme'));
  for (const [name, root] of Object.entries(roots))
    symlinkSync(`../../${root}`, join(workspace.root, 'node_modules/@acme', name));
  const before = succeed(workspace, `${TSX} --conditions=source apps/web/src/main.ts`);

  // The harness shares its packages between workspaces, so nothing may install here.
  succeed(workspace, `${printedCommand(workspace)} --skipInstall`);
  expectClean(workspace);
  succeed(workspace, `${TSC} --build`);
  expect(succeed(workspace, 'node apps/web/dist/main.js')).toBe(before);
});

it('ends a microfrontend cycle', () => {
  const paths = { 'cart/Money': ['./apps/cart/src/money.ts'], 'catalog/Header': ['./apps/catalog/src/header.ts'] };
  const workspace = nxWorkspace({
    ...scaffold('apps/cart apps/catalog', { ...COMPILER, paths }),
    'apps/cart/module-federation.config.ts':
      "export default { name: 'cart', remotes: ['catalog'], exposes: { './Money': './src/money.ts' } };",
    'apps/cart/src/rate.ts': 'export const rate = 100;',
    'apps/cart/src/money.ts':
      "import { rate } from './rate';\nexport default (cents: number) => `${cents / rate} EUR`;",
    'apps/cart/src/main.ts': `import { header } from 'catalog/Header';\nimport euros from './money';\n${CONSOLE}console.log(header(), euros(250));`,
    'apps/catalog/module-federation.config.ts':
      "export default { name: 'catalog', remotes: ['cart'], exposes: { './Header': './src/header.ts' } };",
    'apps/catalog/src/header.ts': `export const header = () => '${'tea and rice, '.repeat(40)}';`,
    'apps/catalog/src/main.ts': `export {};\n${CONSOLE}void import('cart/Money').then((money) => console.log(money.default(100)));`,
  });
  const run = () => ['cart', 'catalog'].map((app) => succeed(workspace, `${TSX} apps/${app}/src/main.ts`));
  const before = run();
  succeed(workspace, printedCommand(workspace));
  expectClean(workspace);
  succeed(workspace, `${TSC} -p tsconfig.base.json --noEmit`);
  expect(run()).toEqual(before);
  expect(workspace.read('apps/catalog/module-federation.config.ts')).toContain('remotes: []');
});

it('ends a file cycle with the fix generator', () => {
  const workspace = nxWorkspace({
    ...scaffold('libs/store', { verbatimModuleSyntax: true }),
    'libs/store/src/shelf.ts': "import { Rack } from './rack';\nexport class Shelf { rack?: Rack; }",
    'libs/store/src/rack.ts': "import { Shelf } from './shelf';\nexport class Rack extends Shelf {}",
  });
  expect(succeed(workspace, printedCommand(workspace))).toContain('2 before, 0 after');
  expect(workspace.read('libs/store/src/shelf.ts')).toContain("import type { Rack } from './rack';");
});
