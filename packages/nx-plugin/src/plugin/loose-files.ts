import { basename, dirname, groupBy, joinPath, sortedUnique } from '@nx-strata/model';
import type { Disk } from './disk';
import { foldersAbove, globOf, inFolder } from './folders';

const EXTENSIONS = ['ts', 'tsx', 'mts', 'cts', 'js', 'jsx', 'mjs', 'cjs', 'vue', 'svelte', 'astro'];
const SOURCES = `*.{${EXTENSIONS.join()}}`;
const SETTINGS = '{package.json,tsconfig*.json,jsconfig*.json,.gitignore,.nxignore}';
const REMOTE_MAPS = '{*manifest*.json,*import*map*.json,index.ejs,index.html}';
const NEVER_SOURCE = /^(?:node_modules|\.(?:git|hg|svn|nx|yarn|angular|pnpm-store))$/;

/**
 * Globs for the files in no project. They are spelt out folder by folder, because `affected` by
 * project ignores a negated input: "everything but the projects" would take every file.
 */
export function looseGlobs(roots: ReadonlySet<string>, namingFiles: string[], disk: Disk): string[] {
  const between = foldersBetween(roots);
  if (between.size === 0) return [];
  const present = [...between].flatMap((folder) =>
    disk
      .entries(folder)
      .filter((entry) => entry.isDirectory() && !NEVER_SOURCE.test(entry.name))
      .map(({ name }) => joinPath(folder, name)),
  );
  // Deleting a whole folder takes it off the disk, and breaks the layer or the baseline entry that names it.
  const named = namingFiles
    .flatMap((file) => foldersNamedIn(disk.text(file) ?? ''))
    .flatMap((path) => [path, ...foldersAbove(path)].findLast((folder) => !between.has(folder)) ?? []);
  const loose = [...present, ...named].filter((folder) => !between.has(folder) && !roots.has(folder));
  return sortedUnique([
    ...[...between].flatMap((folder) => [SOURCES, REMOTE_MAPS].map((glob) => inFolder(folder, glob))),
    ...loose.flatMap((folder) => [SOURCES, SETTINGS, REMOTE_MAPS].map((glob) => inFolder(folder, `**/${glob}`))),
  ]);
}

/** Nx 22 compiles a glob anew for each changed file, and refuses one of 64 KB. */
const MAX_GLOB = 30_000;

/**
 * The source files of every folder beside the projects, whether it exists or not. These are for `affected`
 * by project alone: where Nx hashes, the negation in one cancels the task's other inputs.
 */
export function besideProjects(roots: ReadonlySet<string>): string[] {
  const between = foldersBetween(roots);
  const children = groupBy([...roots, ...between].filter((folder) => folder !== '.').sort(), dirname);
  return [...between]
    .map((folder) => {
      const others = `!(${children.get(folder)!.map(basename).map(globOf).join('|')})/**/*.@(${EXTENSIONS.join('|')})`;
      // A leading `!` would negate the whole glob.
      return folder === '.' ? `?()${others}` : inFolder(folder, others);
    })
    .filter((glob) => glob.length <= MAX_GLOB);
}

/** The folders that hold projects and are in none. */
function foldersBetween(roots: ReadonlySet<string>): Set<string> {
  const isInProject = (path: string): boolean => [path, ...foldersAbove(path)].some((folder) => roots.has(folder));
  return new Set([...roots].flatMap(foldersAbove).filter((folder) => !isInProject(folder)));
}

/** Every file that `looseGlobs` could take, in the projects too. It never changes, so it can be a named input. */
export const ANY_SOURCE = [SOURCES, SETTINGS, REMOTE_MAPS].map((glob) => `**/${glob}`);

/**
 * The globs to take away from `ANY_SOURCE` to leave the files in no project, even those of a folder
 * that is gone. A negation cancels the task's other inputs too, so it spares the projects that hold `kept`.
 */
export function projectGlobs(roots: ReadonlySet<string>, kept: readonly string[]): string[] {
  const holders = new Set(kept.flatMap(foldersAbove));
  // A wildcard in place of a special character would take away too much.
  return [...roots]
    .filter((root) => globOf(root) === root && !foldersAbove(root).some((folder) => roots.has(folder)))
    .map((root) => `${root}/**/${holders.has(root) ? SOURCES : '*'}`);
}

/** The folders of the strings that look like a source file's path or a glob. */
function foldersNamedIn(text: string): string[] {
  const paths = text.matchAll(/["\s](?:\.\/)?((?:\w[\w.@-]*\/)+)(?:\*|[^"\s/]*\.(?:[cm]?[jt]sx?|vue|svelte|astro)\b)/g);
  return sortedUnique(Array.from(paths, ([, folder]) => folder!.slice(0, -1)));
}
