// Workspace paths: relative to the root, with `/` on every system, and `.` for the root itself.
import { posix } from 'node:path';
import { firstFrom } from './collections';

export function isSourcePath(path: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/.test(path);
}

export function isDeclarationPath(path: string): boolean {
  return path.includes('.d.') && /\.d(?:\.[^./]+)?\.[cm]?ts$/.test(path);
}

export function isRelative(specifier: string): boolean {
  return specifier[0] === '.' && (specifier[1] === '/' || /^\.\.?(?:[/\\]|$)/.test(specifier));
}

export function dirname(path: string): string {
  const slash = path.lastIndexOf('/');
  return slash < 0 ? '.' : path.slice(0, slash);
}

export function basename(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** An empty, `.` or `..` segment, or a backslash. */
const UNUSUAL = /^(?:\.{0,2}(?:\/|$))|\/\.{0,2}(?:\/|$)|\\/;

/** Joins and normalises. `tail` may come from a user's file, backslashes and all. */
export function joinPath(folder: string, tail: string): string {
  // Every import comes through here, and nearly all are `./a/b` or `../../a/b`.
  let start = tail.startsWith('./') ? 2 : 0;
  let end = folder === '.' ? -1 : folder.length;
  const canClimb = !folder.startsWith('..');
  for (; canClimb && end > 0 && tail.startsWith('../', start); start += 3) end = folder.lastIndexOf('/', end - 1);
  const rest = tail.slice(start);
  if (!UNUSUAL.test(rest)) return end < 0 ? rest : `${folder.slice(0, end)}/${rest}`;
  return posix.join(folder, tail.replaceAll('\\', '/')).replace(/\/$/, '');
}

/** Whether `path` is `folder` or lies below it. */
export function isInside(path: string, folder: string): boolean {
  if (folder === '.') return path !== '..' && !path.startsWith('../');
  return path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/');
}

/** `path` as seen from a folder that holds it. */
export function below(folder: string, path: string): string {
  return folder === '.' ? path : path.slice(folder.length + 1);
}

/** The relative specifier that reaches `path` from the file `importer`, extension included. */
export function relativeSpecifier(importer: string, path: string): string {
  const relative = posix.relative(`/${dirname(importer)}`, `/${path}`);
  return isRelative(relative) ? relative : `./${relative}`;
}

/** `@scope/name` of `@scope/name/sub`. */
export function packageNameOf(specifier: string): string {
  const slash = specifier.indexOf('/', specifier.startsWith('@') ? specifier.indexOf('/') + 1 : 0);
  return slash < 0 ? specifier : specifier.slice(0, slash);
}

/** Those of some sorted paths that lie below a folder. */
export function pathsInside(sorted: readonly string[], folder: string): readonly string[] {
  if (folder === '.') return sorted;
  // `0` is the character after `/`.
  return sorted.slice(firstFrom(sorted, `${folder}/`), firstFrom(sorted, `${folder}0`));
}
