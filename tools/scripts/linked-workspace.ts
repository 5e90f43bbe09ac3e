import { spawnSync, type SpawnSyncReturns, type StdioOptions } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { bin } from '../../node_modules/nx/package.json';

export const REPO = resolve(__dirname, '../..');

/** An empty folder that has this checkout's Nx and its built plugin. It is removed when the process ends. */
export function linkedWorkspace(): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'nx-strata-')));
  process.on('exit', () => rmSync(root, { recursive: true, force: true }));
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(REPO, join(root, 'node_modules/nx-strata'), 'junction');
  symlinkSync(join(REPO, 'node_modules/nx'), join(root, 'node_modules/nx'), 'junction');
  return root;
}

/** Runs Nx with no daemon, no network and a cache of the workspace's own. */
export function runNx(root: string, args: string[], stdio: StdioOptions = 'pipe'): SpawnSyncReturns<string> {
  const env = {
    ...process.env,
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    NX_USE_LOCAL: 'true',
    NX_TUI: 'false',
    NX_WORKSPACE_ROOT_PATH: root,
    NX_CACHE_DIRECTORY: join(root, '.nx/cache'),
    NX_WORKSPACE_DATA_DIRECTORY: join(root, '.nx/workspace-data'),
  };
  const script = join(root, 'node_modules/nx', bin.nx);
  return spawnSync(process.execPath, [script, ...args], {
    cwd: root,
    env,
    stdio,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
}
