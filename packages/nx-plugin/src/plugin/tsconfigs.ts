import { dirname, isInside, isRecord, isRelative, joinPath, memoize, stringsIn } from '@nx-strata/model';
import { realpathSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { Disk } from './disk';
import { foldersAbove } from './folders';

/** Finds the tsconfigs that decide what a project's imports mean. */
export class Tsconfigs {
  /** The one that Nx reads too. */
  readonly base: string;

  constructor(private readonly disk: Disk) {
    this.base = disk.json('tsconfig.base.json') ? 'tsconfig.base.json' : 'tsconfig.json';
  }

  /** The configs that apply to a folder's files, with all that they extend. */
  of(folder: string): string[] {
    const own = this.#in(folder);
    const hasOwn = own.some((file) => /(?:^|\/)[jt]sconfig\.json$/.test(file));
    const above = hasOwn ? [] : foldersAbove(folder).flatMap(this.#in);
    // The root's list of references changes with every new project, and applies to no file.
    const found = new Set([
      this.base,
      ...[...own, ...above].filter((file) => file !== 'tsconfig.json' || !this.#isList()),
    ]);
    for (const file of found) for (const parent of this.#parents(file)) found.add(parent);
    return [...found];
  }

  /** Whether `affected` by project notices each change to the base config: it does while every alias leads into a project. */
  isWatchedByNx(roots: ReadonlySet<string>): boolean {
    const { baseUrl = '.', paths } = this.#options(this.base);
    const targets = Object.values(isRecord(paths) ? paths : {}).flatMap(stringsIn);
    const isInProject = (target: string): boolean =>
      foldersAbove(joinPath('.', target)).some((folder) => folder !== '.' && roots.has(folder));
    return targets.length === 0 || (joinPath('.', String(baseUrl)) === '.' && targets.every(isInProject));
  }

  #options(file: string): Record<string, unknown> {
    const options = this.disk.json(file)?.['compilerOptions'];
    return isRecord(options) ? options : {};
  }

  #isList(): boolean {
    const { files, include } = this.disk.json('tsconfig.json') ?? {};
    return (
      Array.isArray(files) &&
      stringsIn([files, include].flat()).length === 0 &&
      !this.#options('tsconfig.json')['paths']
    );
  }

  readonly #in = memoize((folder: string): string[] =>
    this.disk
      .entries(folder)
      .filter(({ name }) => /^[jt]sconfig(?:[.-].+)?\.json$/.test(name))
      .map(({ name }) => joinPath(folder, name)),
  );

  readonly #parents = memoize((file: string): string[] =>
    stringsIn(this.disk.json(file)?.['extends']).flatMap((specifier) => {
      const path = isRelative(specifier) ? joinPath(dirname(file), specifier) : this.#linked(dirname(file), specifier);
      if (!path || !isInside(path, '.') || path.includes('node_modules/')) return [];
      return path.endsWith('.json') ? path : `${path}.json`;
    }),
  );

  /** Where a config that is named as a package really is. */
  #linked(folder: string, specifier: string): string | undefined {
    for (const from of [folder, ...foldersAbove(folder)]) {
      for (const tail of specifier.endsWith('.json') ? [''] : ['.json', '/tsconfig.json']) {
        try {
          const real = realpathSync(join(this.disk.root, from, 'node_modules', specifier + tail));
          return relative(realpathSync(this.disk.root), real).replaceAll('\\', '/');
        } catch {
          // Not installed there.
        }
      }
    }
    return undefined;
  }
}
