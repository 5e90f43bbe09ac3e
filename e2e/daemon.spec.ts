// On a developer's machine Nx keeps the graph and the hashes in a daemon, which outlives the edits.
import { scaffold } from '@nx-strata/testing';
import { setTimeout } from 'node:timers/promises';
import { failedIn, nxWorkspace, ranIn } from './harness';

const remote = (name, remotes) => ({
  [`apps/${name}/module-federation.config.js`]: `export default ${JSON.stringify({ name, remotes, exposes: { './Page': './src/page.ts' } })};`,
  [`apps/${name}/src/page.ts`]: remotes.map((other) => `export const load = () => import('${other}/Page');`).join('\n'),
});

it('fails under the daemon when two edits that each passed close a cycle', async () => {
  const workspace = nxWorkspace({ ...scaffold('apps/a apps/b'), ...remote('a', ['b']), ...remote('b', []) });
  workspace.env.NX_DAEMON = 'true';
  const after = async (files) => {
    workspace.write(files);
    // The daemon hears of an edit from a file watcher.
    await setTimeout(500);
    return workspace.nx('run-many -t check-cycles --output-style=static');
  };
  try {
    expect(await after({})).toMatchObject({ status: 0 });
    expect(workspace.nx('daemon').output).toContain('Process ID');
    expect(ranIn(await after({}))).toEqual([]);
    expect(await after({ ...remote('a', []), ...remote('b', ['a']) })).toMatchObject({ status: 0 });
    expect(failedIn(await after(remote('a', ['b'])))).toEqual(['a', 'b']);
  } finally {
    workspace.nx('daemon --stop');
  }
});
