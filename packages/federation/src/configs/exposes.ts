import { dirname, type Expose, isRelative, type Location, relativeSpecifier, type Sources } from '@nx-strata/model';
import { itemsOf, optionsOf, textOf, type Value, valueAt, WORKSPACE, workspacePathOf } from '@nx-strata/source';
import { exposeKey } from '../names';
import { entriesIn } from './entries';

/** Where an exposed path may start. */
export interface Bases {
  sources: Sources;
  configFile: string;
  /** Likeliest first. */
  folders: string[];
}

/** Tools start at the project, or at the folder that they are run in, which is some folder above it. */
export function foldersFrom(root: string): string[] {
  return root === '.' ? [root] : [root, ...foldersFrom(dirname(root))];
}

export function exposesIn(option: Value | undefined, bases: Bases): { exposes: Expose[]; unread: Value[] } {
  const { found, unread } = entriesIn(option);
  const exposes = found.flatMap(({ key, at, value }): Expose[] => {
    if (!value) return [exposeAt(key, at, key, bases)];
    return optionsOf(valueAt(value, 'import') ?? valueAt(value, 'file') ?? value).flatMap((variant) => {
      // Of a list of files, the last is the module.
      const files = variant.type === 'array' ? itemsOf(variant).reverse() : [variant];
      return files.flatMap((file, index) => {
        const request = textOf(file);
        if (request === undefined && index === 0) unread.push(file);
        const expose = request === undefined ? { key: exposeKey(key), at } : exposeAt(key, at, request, bases);
        return index === 0 || expose.missing ? [expose] : [];
      });
    });
  });
  return { exposes, unread };
}

export function exposeAt(
  written: string,
  at: Location,
  request: string,
  { sources, configFile, folders }: Bases,
): Expose {
  const expose = { key: exposeKey(written), at };
  const bare = request.replace(/^.*!|\?.*$/g, '');
  const paths = folders.flatMap((folder) => workspacePathOf(bare, folder) ?? []);
  const path = paths.map((one) => sources.sourceAt(one) ?? (sources.has(one) ? one : undefined)).find(Boolean);
  if (path) return { ...expose, path };
  const isPath = isRelative(bare) || bare.startsWith(WORKSPACE);
  const asModule = isPath ? undefined : sources.resolve(bare, configFile);
  if (asModule?.path) return { ...expose, path: asModule.path };
  // What git ignores may be generated later, and what has no extension may be a package.
  const isLost =
    paths.length > 0 &&
    paths.every((one) => sources.resolve(relativeSpecifier(configFile, one), configFile).unresolved);
  const [top = ''] = bare.split('/');
  const startsInFolder = (): boolean =>
    folders.some((folder) => {
      const prefix = `${workspacePathOf(top, folder)}/`;
      return bare.includes('/') && sources.paths.some((other) => other.startsWith(prefix));
    });
  const missing = isLost && (isPath || asModule?.unresolved || startsInFolder());
  return missing ? { ...expose, missing: request.replace(`${WORKSPACE}/`, '') } : expose;
}
