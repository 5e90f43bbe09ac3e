import { basename, dirname, isRecord, joinPath, stringsIn } from '@nx-strata/model';
import type * as Globs from 'minimatch';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as Yaml from 'yaml';
import type { Disk } from './disk';

/**
 * Each project's folder, with the file that defines it. This follows Nx to the letter: a target in
 * any other folder would make a new project there, or a nameless one that stops every command.
 */
export function projectRoots(files: readonly string[], disk: Disk): Map<string, string> {
  const roots = new Map<string, string>();
  if (files.includes('angular.json')) for (const root of angularRoots(disk)) roots.set(root, 'angular.json');
  const manifests = files.filter((file) => basename(file) === 'package.json');
  for (const file of workspaceMembers(manifests, disk)) roots.set(dirname(file), file);
  for (const file of files) if (basename(file) === 'project.json') roots.set(dirname(file), file);
  return new Map([...roots].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function workspaceMembers(manifests: string[], disk: Disk): string[] {
  const { workspaces, nx } = disk.json('package.json') ?? {};
  const lerna = disk.json('lerna.json');
  const lernaGlobs = stringsIn(lerna?.['packages']);
  const globs = [
    ...stringsIn(isRecord(workspaces) ? workspaces['packages'] : workspaces),
    ...pnpmGlobs(disk),
    ...(lerna && lernaGlobs.length === 0 ? ['packages/*'] : lernaGlobs),
    ...(nx ? ['.'] : []),
  ].map((glob) => (glob.endsWith('/package.json') ? glob.replace(/^\.\//, '') : joinPath('.', `${glob}/package.json`)));
  if (globs.length === 0) return [];

  const excludes = globs.filter((glob) => glob.startsWith('!'));
  const includes = globs.filter((glob) => !glob.startsWith('!'));
  if (excludes.length > 0 && !includes.some((glob) => glob !== 'package.json')) includes.push('**/package.json');
  const { Minimatch } = require('minimatch') as typeof Globs;
  const [any, all] = [includes, excludes].map((list) => list.map((glob) => new Minimatch(glob)));
  return manifests.filter(
    (file) =>
      (includes.includes(file) || any!.some((glob) => glob.match(file))) &&
      !excludes.includes(`!${file}`) &&
      all!.every((glob) => glob.match(file)),
  );
}

function pnpmGlobs(disk: Disk): string[] {
  const text = disk.text('pnpm-workspace.yaml');
  try {
    const content: unknown = text && (require('yaml') as typeof Yaml).parse(text, { logLevel: 'error' });
    return isRecord(content) ? stringsIn(content['packages']) : [];
  } catch {
    // Nx warns of it, and goes on without those packages.
    return [];
  }
}

/** Nx reads angular.json only beside its Angular plugin. */
function angularRoots(disk: Disk): string[] {
  try {
    createRequire(join(disk.root, 'nx.json')).resolve('@nx/angular');
  } catch {
    return [];
  }
  const projects = disk.json('angular.json')?.['projects'];
  return Object.values(isRecord(projects) ? projects : {}).flatMap((project) =>
    isRecord(project) && typeof project['root'] === 'string' ? joinPath('.', project['root'] || '.') : [],
  );
}
