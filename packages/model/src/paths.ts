// Workspace paths: relative to the root, with `/` on every system, and `.` for the root itself.
import { posix } from 'node:path';

export const SCRIPT_EXTENSIONS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];

export function isSourcePath(path: string): boolean {
  return /\.(?:[cm]?[jt]s|[jt]sx|vue|svelte|astro)$/.test(path);
}

export function isDeclarationPath(path: string): boolean {
  return /\.d(?:\.[^./]+)?\.[cm]?ts$/.test(path);
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(?:[/\\]|$)/.test(specifier);
}

export function dirname(path: string): string {
  const slash = path.lastIndexOf('/');
  return slash < 0 ? '.' : path.slice(0, slash);
}

export function basename(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Joins and normalises. `tail` may come from a user's file, backslashes and all. */
export function joinPath(folder: string, tail: string): string {
  // Every import comes through here, and nearly all are `./a/b` or `../../a/b`.
  let [base, rest] = [folder, tail.startsWith('./') ? tail.slice(2) : tail];
  while (rest.startsWith('../') && base !== '.' && !base.startsWith('..')) {
    base = dirname(base);
    rest = rest.slice(3);
  }
  if (!/(?:^|\/)\.{0,2}(?:\/|$)|\\/.test(rest)) return base === '.' ? rest : `${base}/${rest}`;
  return posix.join(base, rest.replaceAll('\\', '/')).replace(/\/$/, '');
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
