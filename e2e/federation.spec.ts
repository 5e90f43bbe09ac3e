import { tempWorkspace, writeFiles } from '@nx-strata/testing';
import { join } from 'node:path';
import { devDependencies } from '../package.json';
import { INSTALLATION, nxWorkspace } from './harness';

// The generator is run on a virtual tree, because `nx g` would go on to install React and three bundlers.
const GENERATE = `
const { createTreeWithEmptyWorkspace } = require('@nx/devkit/testing');
const { dirname, join } = require('node:path');
const list = require.resolve('@nx/react/generators.json');
const consumer = require(join(dirname(list), require(list).generators.consumer.factory)).default;
(async () => {
  const tree = createTreeWithEmptyWorkspace();
  await consumer(tree, { directory: 'apps/shell', bundler: 'vite', providerNames: ['cart', 'user-profile'] });
  await consumer(tree, { directory: 'apps/admin', bundler: 'rspack', providerNames: ['reports'] });
  await consumer(tree, { directory: 'apps/help', bundler: 'rsbuild', providerNames: ['search'] });
  const apps = tree.listChanges().filter(({ path }) => path.startsWith('apps/'));
  const files = Object.fromEntries(apps.map(({ path, content }) => [path, String(content)]));
  require('node:fs').writeFileSync(process.argv[2], JSON.stringify(files));
})();
`;

/** The apps that `@nx/react:consumer` makes. It came with Nx 24, so it is installed apart from the Nx under test. */
function generatedApps(): Record<string, string> {
  const folder = join(INSTALLATION.template, '../nx-react');
  const { nx } = devDependencies;
  writeFiles(folder, { 'package.json': { dependencies: { nx, '@nx/react': nx } }, 'generate.cjs': GENERATE });
  const output = join(tempWorkspace(), 'apps.json');
  const install = 'npm install --prefer-offline --ignore-scripts --no-audit --no-fund';
  const run = nxWorkspace().run(`cd '${folder}' && ${install} && node generate.cjs '${output}'`);
  if (run.status !== 0) throw new Error(run.output);
  return require(output);
}

it("passes the apps that Nx's consumer generator makes, and fails once a provider loads the consumer back", () => {
  const workspace = nxWorkspace(generatedApps());
  const graph = workspace.strata('graph --format json').stdout;
  const imports: { file: string; target: string; federated: boolean }[] = JSON.parse(graph).imports;
  const links = imports.flatMap(({ federated, file, target }) => (federated ? `${file} -> ${target}` : []));
  expect(links).toEqual([
    'apps/admin/src/App.tsx -> apps/reports/src/App.tsx',
    'apps/help/src/App.tsx -> apps/search/src/App.tsx',
    'apps/shell/src/App.tsx -> apps/cart/src/App.tsx',
    'apps/shell/src/App.tsx -> apps/user-profile/src/App.tsx',
  ]);
  expect(JSON.parse(workspace.strata('check --format json').stdout).findings).toEqual([]);

  const config = 'apps/shell/vite.config.mts';
  workspace.write({
    [config]: workspace.read(config).replace("name: 'shell',", "$& exposes: { './Session': './src/session.ts' },"),
    'apps/shell/src/session.ts': "export const user = 'me';\n",
  });
  expect(workspace.nx('run-many -t check-cycles').status).toBe(0);
  workspace.commit();

  // Nx's graph has no edge between the apps, so only the provider is affected, and it has to report the cycle.
  workspace.write({
    'apps/cart/src/session.ts':
      "import { loadRemote } from '@module-federation/runtime';\nexport const session = () => loadRemote('shell/Session');\n",
  });
  const { status, output } = workspace.nx('affected -t check-cycles --base=HEAD');
  expect(status).toBe(1);
  expect(output).toContain('The microfrontends cart and shell depend on each other');
  expect(output).toContain('apps/cart/src/session.ts:2');
  expect(output).toMatch(/apps\/shell\/src\/App\.tsx:\d+/);
}, 300_000);
