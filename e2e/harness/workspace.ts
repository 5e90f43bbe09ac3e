import { type Files, tempWorkspace, writeFiles } from '@nx-strata/testing';
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { cleanEnvironment, type Installation, SETUP } from './install';

export const INSTALLATION = JSON.parse(process.env['E2E_INSTALLATION']!) as Installation;

export interface Run {
  status: number | null;
  stdout: string;
  stderr: string;
  /** Both streams, without colours. */
  output: string;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a test reads whatever it expects
type Json = any;

/** A real Nx workspace with the packed plugin installed, in a folder that is removed after the test file. */
export class NxWorkspace {
  readonly root = tempWorkspace();
  /** For every command. The caches are this workspace's own until a test points them elsewhere. */
  readonly env: NodeJS.ProcessEnv = {
    ...cleanEnvironment(),
    PATH: `${this.root}/node_modules/.bin:${INSTALLATION.path}`,
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    NX_USE_LOCAL: 'true',
    NX_TUI: 'false',
    // A process for each plugin would double the time of every command.
    NX_ISOLATE_PLUGINS: 'false',
    NX_CACHE_DIRECTORY: `${this.root}/.nx/cache`,
    NX_WORKSPACE_DATA_DIRECTORY: `${this.root}/.nx/workspace-data`,
    NX_NATIVE_FILE_CACHE_DIRECTORY: `${INSTALLATION.template}/.native`,
    GIT_CONFIG_GLOBAL: '/dev/null',
    GIT_AUTHOR_NAME: 'test',
    GIT_AUTHOR_EMAIL: 'test@example.com',
    GIT_COMMITTER_NAME: 'test',
    GIT_COMMITTER_EMAIL: 'test@example.com',
  };

  /** Runs any command, with the workspace's bins on the PATH. A string is given to the shell. */
  run(command: string | string[], env: NodeJS.ProcessEnv = {}): Run {
    const [file, ...args] = typeof command === 'string' ? ['sh', '-c', command] : command;
    const options = { cwd: this.root, env: { ...this.env, ...env }, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
    const { status, stdout, stderr, error } = spawnSync(file!, args, options);
    if (error) throw error;
    return { status, stdout, stderr, output: stripVTControlCharacters(stdout + stderr) };
  }

  nx(args: string, env?: NodeJS.ProcessEnv): Run {
    return this.run(`nx ${args}`, env);
  }

  strata(args: string, env?: NodeJS.ProcessEnv): Run {
    return this.run(`nx-strata ${args}`, env);
  }

  write(files: Files): void {
    writeFiles(this.root, files);
  }

  remove(path: string): void {
    rmSync(join(this.root, path), { recursive: true });
  }

  exists(path: string): boolean {
    return existsSync(join(this.root, path));
  }

  read(path: string): string {
    return readFileSync(join(this.root, path), 'utf8');
  }

  json(path: string): Json {
    return JSON.parse(this.read(path));
  }

  /** Commits everything, in a new repository if need be. `nx affected --base=HEAD` then sees what changes next. */
  commit(): void {
    const { status, output } = this.run('git init -q -b main && git add -A && git commit -q --allow-empty -m step');
    if (status !== 0) throw new Error(output);
  }
}

/**
 * A workspace with these files. `nx.json` and `package.json`, when given as objects, are laid over
 * the defaults key by key: `{ 'nx.json': { plugins: [] } }` is a workspace before `init`.
 */
export function nxWorkspace(files: Files = {}): NxWorkspace {
  const workspace = new NxWorkspace();
  const { template } = INSTALLATION;
  const installed = JSON.parse(readFileSync(join(template, 'package.json'), 'utf8'));
  const manifest = files['package.json'] as Json;
  const nxJson = {
    plugins: ['nx-strata/plugin'],
    // Without this, Nx reads imports only where @nx/js is installed.
    pluginsConfig: { '@nx/js': { analyzeSourceFiles: true } },
    analytics: false,
    ...(SETUP.legacyAffected && { affected: { legacy: true } }),
  };
  const devDependencies = { ...installed.devDependencies, ...manifest?.devDependencies };
  workspace.write({
    '.gitignore': 'node_modules\n.nx\ndist\n',
    ...files,
    'nx.json': typeof files['nx.json'] === 'string' ? files['nx.json'] : { ...nxJson, ...(files['nx.json'] as object) },
    'package.json': typeof manifest === 'string' ? manifest : { ...installed, ...manifest, devDependencies },
  });
  const lockFile = SETUP.packageManager === 'pnpm' ? 'pnpm-lock.yaml' : 'package-lock.json';
  copyFileSync(join(template, lockFile), join(workspace.root, lockFile));
  // A link for each package and not for the folder, so that a test can add packages and has its own `.cache`.
  mkdirSync(join(workspace.root, 'node_modules'), { recursive: true });
  for (const name of readdirSync(join(template, 'node_modules'))) {
    const link = join(workspace.root, 'node_modules', name);
    if (name !== '.cache' && !existsSync(link)) symlinkSync(join(template, 'node_modules', name), link);
  }
  return workspace;
}
