import { tempWorkspace } from '@nx-strata/testing';
import { failedIn, INSTALLATION, NxWorkspace, REPO, SETUP } from './harness';

/** A package manager's workspace with Nx alone, in a node_modules of its own, and a project cycle. */
function withoutPlugin(): NxWorkspace {
  const workspace = new NxWorkspace();
  // Plugins get their own processes here, as they do for a user.
  Object.assign(workspace.env, {
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
    NX_ISOLATE_PLUGINS: undefined,
  });
  const isPnpm = SETUP.packageManager === 'pnpm';
  const member = (name: string, other: string) => ({
    [`packages/${name}/package.json`]: {
      name: `@acme/${name}`,
      main: 'index.js',
      dependencies: { [`@acme/${other}`]: isPnpm ? 'workspace:*' : '*' },
      version: '1.0.0',
    },
    [`packages/${name}/index.js`]: `import '@acme/${other}';`,
  });
  const manifest = { name: 'acme', private: true, devDependencies: { nx: SETUP.nx } };
  workspace.write({
    '.gitignore': 'node_modules\n.nx\n',
    'nx.json': { analytics: false },
    'package.json': isPnpm ? manifest : { ...manifest, workspaces: ['packages/*'] },
    ...(isPnpm && { 'pnpm-workspace.yaml': 'packages: [packages/*]' }),
    ...member('a', 'b'),
    ...member('b', 'a'),
    // No member, so a target here would add a project.
    'packages/fixtures/one/package.json': {},
  });
  expect(workspace.run(`${SETUP.packageManager} install`)).toMatchObject({ status: 0 });
  return workspace;
}

it('is set up by nx add, with no second copy of Nx', () => {
  const workspace = withoutPlugin();
  expect(workspace.nx(`add nx-strata@file:${INSTALLATION.tarball}`)).toMatchObject({ status: 0 });
  expect(workspace.json('nx.json').plugins).toMatchObject([{ plugin: 'nx-strata/plugin' }]);
  expect(failedIn(workspace.nx('run-many -t check-cycles'))).toEqual(['@acme/a', '@acme/b']);
  expect(workspace.nx('run-many -t check-cycles --baseline=update')).toMatchObject({ status: 0 });

  const copies = workspace.run("find node_modules -path '*node_modules/nx/package.json'").stdout.trim().split('\n');
  expect(copies.map((file) => workspace.json(file).version)).toEqual([SETUP.nx]);
});

// Slow, since npm installs every development dependency to build the package. One row of the matrix has it.
(process.env.E2E_GIT_URL ? it : it.skip)(
  'installs from a git URL',
  () => {
    const workspace = withoutPlugin();
    // A repository of the files as they are now, committed or not.
    const clone = tempWorkspace();
    const copy = `git -C "${REPO}" ls-files -z -co --exclude-standard | tar -c -C "${REPO}" --null --ignore-failed-read -T - | tar -x -C "${clone}"`;
    const commit = `cd "${clone}" && git init -q && git add -A && git commit -qm all`;
    expect(workspace.run(`${copy} && ${commit}`)).toMatchObject({ status: 0 });

    expect(workspace.run(`npm install -D git+file://${clone}`)).toMatchObject({ status: 0 });
    expect(workspace.nx('g nx-strata:init --no-interactive')).toMatchObject({ status: 0 });
    expect(failedIn(workspace.nx('run-many -t check-cycles'))).toEqual(['@acme/a', '@acme/b']);
  },
  600_000,
);
