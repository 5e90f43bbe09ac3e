// Runs the generators on a real folder, without the cost of starting Nx.
import { logger, type Tree } from '@nx/devkit';
import { createTree } from '@nx/devkit/testing';
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import fix, { type FixOptions } from '../fix/generator';
import sharedLib, { type SharedLibOptions } from '../shared-lib/generator';

/** Returns what the generator logged. */
async function generate(root: string, generator: (tree: Tree) => Promise<unknown>): Promise<string> {
  const DiskTree = createTree().constructor as new (root: string, verbose: boolean) => Tree;
  const tree = new DiskTree(root, false);
  const logged: string[] = [];
  const original = { ...logger };
  logger.info = logger.warn = (text: unknown) => void logged.push(String(text));
  try {
    await generator(tree);
  } finally {
    Object.assign(logger, original);
  }
  for (const { path, type, content } of tree.listChanges()) {
    if (type === 'DELETE') rmSync(join(root, path), { recursive: true, force: true });
    else {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), content!);
    }
  }
  return logged.join('\n');
}

export function runSharedLib(root: string, options: SharedLibOptions): Promise<string> {
  return generate(root, (tree) => sharedLib(tree, options));
}

export function runFix(root: string, options: FixOptions = {}): Promise<string> {
  return generate(root, (tree) => fix(tree, options));
}

/** Runs a suggested command, split into words by a real shell. */
export function runCommand(root: string, command: string): Promise<string> {
  const words = execFileSync('sh', ['-c', `printf '%s\\0' ${command}`], { cwd: root, encoding: 'utf8' }).split('\0');
  const [, , generator, ...args] = words.slice(0, -1);
  const options = Object.fromEntries(args.map((arg) => /^--(\w+)=([^]*)/.exec(arg)?.slice(1) ?? ['name', arg]));
  return generator === 'nx-strata:fix' ? runFix(root, options) : runSharedLib(root, options as SharedLibOptions);
}
