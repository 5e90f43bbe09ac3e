import { dirname } from '@nx-strata/model';

/** The folders above a path, nearest first, down to `.`. */
export function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let folder = path; folder !== '.';) folders.push((folder = dirname(folder)));
  return folders;
}

/** A glob that takes the path. Nx's versions agree on no escape, so a special character becomes a wildcard. */
export function globOf(path: string): string {
  return path.replace(/[*?![\]{}()|,+\\]+/g, '*');
}

export function inFolder(folder: string, glob: string): string {
  return folder === '.' ? glob : `${globOf(folder)}/${glob}`;
}
