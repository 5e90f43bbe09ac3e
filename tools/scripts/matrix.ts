// `npm run test:matrix [row…]`: the e2e suite on each setup that the plugin supports.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pack, REPO } from '../../e2e/harness/install';

/** Every value of every setting is in some row. */
const ROWS: Record<string, Record<string, string>> = {
  'nx24-pnpm-node20': { E2E_PACKAGE_MANAGER: 'pnpm', E2E_NODE: '20' },
  'nx22-npm-node20': { E2E_NX: '22.7.12', E2E_NODE: '20', E2E_GIT_URL: '1' },
  'nx23-pnpm-node24': { E2E_NX: '23.3.1', E2E_PACKAGE_MANAGER: 'pnpm', E2E_NODE: '24' },
  'nx24-legacy-npm-node24': { E2E_LEGACY_AFFECTED: '1', E2E_NODE: '24' },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(ROWS);
const unknown = names.find((name) => !Object.hasOwn(ROWS, name));
if (unknown) {
  console.error(`There is no row "${unknown}". The rows are ${Object.keys(ROWS).join(', ')}.`);
  process.exit(2);
}

const home = mkdtempSync(join(tmpdir(), 'strata-matrix-'));
process.on('exit', () => rmSync(home, { recursive: true, force: true }));
const shared = { ...process.env, E2E_THOROUGH: '1', E2E_HOME: home, E2E_TARBALL: pack(join(home, 'tarball')) };

const summary = names.map((name) => {
  console.log(`\n== ${name}`);
  const start = Date.now();
  const args = [require.resolve('jest/bin/jest'), '--selectProjects', 'e2e', '--maxWorkers=100%'];
  // Each row draws other mutations.
  const env = { E2E_SEED: String(Object.keys(ROWS).indexOf(name) + 2), ...shared, ...ROWS[name] };
  const { status } = spawnSync(process.execPath, args, {
    cwd: REPO,
    env,
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
  return `${status === 0 ? 'passed' : 'FAILED'}  ${name} in ${Math.round((Date.now() - start) / 1000)} s`;
});
console.log(`\n${summary.join('\n')}`);
