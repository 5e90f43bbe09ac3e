import type { Library } from '@nx-strata/advice';
import { messageOf } from '@nx-strata/model';
import { installPackagesTask, logger, type Tree } from '@nx/devkit';
import { existsSync, lstatSync, mkdirSync, symlinkSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';

const LOCK_FILES = ['package-lock.json', 'pnpm-lock.yaml', 'yarn.lock', 'bun.lock', 'bun.lockb'];

/** Links the new package, so that it can be imported at once. */
export function linkPackage({ root }: Tree, { importPath, project }: Library): void {
  const link = join(root, 'node_modules', importPath);
  if (!existsSync(join(root, 'node_modules')) || lstatSync(link, { throwIfNoEntry: false })) return;
  mkdirSync(dirname(link), { recursive: true });
  const target = join(root, project.root);
  symlinkSync(process.platform === 'win32' ? target : relative(dirname(link), target), link, 'junction');
}

/** The files are written by now, so a package manager that fails is no reason to fail the generator. */
export async function install(tree: Tree, viaNx?: () => unknown): Promise<void> {
  try {
    if (viaNx) await viaNx();
    else if (LOCK_FILES.some((file) => tree.exists(file))) installPackagesTask(tree, true);
  } catch (error) {
    logger.warn(
      `The library is in place, but the install failed. Run it again to update the lock file.\n${messageOf(error)}`,
    );
  }
}
