import { scaffold } from '@nx-strata/testing';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { failedIn, nxWorkspace, ranIn } from './harness';

/** Nx's protocol for a self-hosted cache. It is a process of its own, since this one blocks while Nx runs. */
const SERVER = `
const stored = new Map();
const server = require('node:http').createServer(async (request, response) => {
  const body = Buffer.concat(await request.toArray());
  if (request.method === 'PUT') stored.set(request.url, body);
  response.statusCode = stored.has(request.url) ? 200 : 404;
  response.end(request.method === 'GET' ? stored.get(request.url) : undefined);
});
server.listen(0, '127.0.0.1', () => console.log(server.address().port));`;

const FILES = {
  ...scaffold('libs/base[low] libs/leaf[high] libs/other[high]'),
  'strata.json': { layers: ['low', 'high'].map((name) => ({ name, projects: [`tag:${name}`] })) },
  'libs/base/src/index.ts': 'export {};',
  'libs/leaf/src/index.ts': "import '@acme/base';",
  'libs/other/src/index.ts': 'export {};',
};

it('shares passes between machines through a remote cache, and never a failure', async () => {
  const server = spawn(process.execPath, ['-e', SERVER]);
  try {
    const [port] = await once(server.stdout, 'data');
    const env = { NX_SELF_HOSTED_REMOTE_CACHE_SERVER: `http://127.0.0.1:${parseInt(port)}`, NO_PROXY: '127.0.0.1' };
    const onNewMachine = (files) => nxWorkspace(files).nx('run-many -t check-cycles --output-style=static', env);

    expect(ranIn(onNewMachine(FILES))).toEqual(['base', 'leaf', 'other']);
    const again = onNewMachine(FILES);
    expect([again.status, ranIn(again)]).toEqual([0, []]);
    expect(again.output).toContain('[remote cache]');

    // Nx's graph lacks this edge.
    const broken = { ...FILES, 'libs/base/src/index.ts': "export type * from '@acme/other';" };
    for (let machine = 0; machine < 2; machine++) expect(failedIn(onNewMachine(broken))).toContain('base');
  } finally {
    server.kill();
  }
});
