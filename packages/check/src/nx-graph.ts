import { StrataError } from '@nx-strata/model';
import type { NxGraph } from '@nx-strata/workspace';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';

/**
 * Asks the workspace's own Nx for its graph. Undefined where there is no Nx. It runs as a process of
 * its own, which suits every version of Nx and keeps what its plugins print out of our output.
 */
export function readNxGraph(root: string): NxGraph | undefined {
  const bin = existsSync(join(root, 'nx.json')) ? nxBin(root) : undefined;
  if (!bin) return undefined;
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const folder = mkdtempSync(join(tmpdir(), 'nx-strata-'));
  try {
    const file = join(folder, 'graph.json');
    const env = { ...process.env, NX_WORKSPACE_ROOT_PATH: root, FORCE_COLOR: '0' };
    const run = spawnSync(process.execPath, [bin, 'graph', `--file=${file}`], {
      cwd: root,
      env,
      encoding: 'utf8',
      maxBuffer: 2 ** 28,
    });
    if (run.status === 0 && existsSync(file))
      return (JSON.parse(readFileSync(file, 'utf8')) as { graph: NxGraph }).graph;
    const said = `${run.stdout}${run.stderr}`.split('\n').filter((line) => line.trim() && !/^\s+at /.test(line));
    throw new StrataError(
      [
        'Nx could not build its project graph:',
        ...said.slice(0, 20),
        'Put that right, or check without Nx by passing --standalone.',
      ].join('\n'),
    );
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function nxBin(root: string): string | undefined {
  // `.nx/installation` is where Nx lives in a workspace with no package.json.
  for (const from of [root, join(root, '.nx/installation')]) {
    try {
      const manifest = createRequire(join(from, 'package.json')).resolve('nx/package.json');
      const { bin } = JSON.parse(readFileSync(manifest, 'utf8')) as { bin: { nx: string } };
      return join(dirname(manifest), bin.nx);
    } catch {
      // Not installed there.
    }
  }
  return undefined;
}
