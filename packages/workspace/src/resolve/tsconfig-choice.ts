import { basename, below, dirname, groupBy, isInside, memoize, memoizeWeakly } from '@nx-strata/model';
import type { Tsconfig, TsconfigReader } from './tsconfig';

/** Which tsconfig a file is compiled with. */
export class TsconfigChoice {
  /** The root's base config, for files that have no other. */
  readonly base: Tsconfig;
  readonly #byFolder: Map<string, string[]>;

  constructor(
    paths: readonly string[],
    private readonly reader: TsconfigReader,
  ) {
    const configs = paths.filter(
      (path) => path.endsWith('.json') && /(?:^|\/)[jt]sconfig(?:[.-][^/]+)?\.json$/.test(path),
    );
    this.#byFolder = groupBy(configs, dirname);
    const file = ['tsconfig.base.json', 'tsconfig.json', 'jsconfig.json'].find((name) => configs.includes(name));
    this.base = file ? reader.read(file) : { file: '', options: {}, references: [] };
  }

  /** Every config in a folder. */
  inFolder(folder: string): Tsconfig[] {
    return (this.#byFolder.get(folder) ?? []).map(this.reader.read);
  }

  of(path: string, folder = dirname(path)): Tsconfig {
    const nearest = this.#nearest(folder);
    for (let scope = nearest; scope; scope = scope.folder === '.' ? undefined : this.#nearest(dirname(scope.folder))) {
      const listing = scope.candidates.find((config) => lists(config, path));
      if (listing) return listing;
      // Angular's app config lists only main.ts, and takes in the rest through imports.
      const reaching = scope.candidates.find(
        (config) => config.files?.length && !excludes(config, path) && !isForTests(config),
      );
      if (reaching && scope.folder !== '.') return reaching;
      if (scope.folder !== '.' && scope.candidates[0]!.references.length > 0) break;
    }
    const fallback = nearest?.candidates[0];
    return fallback && (nearest.folder !== '.' || fallback.paths) ? fallback : this.base;
  }

  /** The nearest folder with a config, and the configs that it offers, in the order that an editor tries them. */
  readonly #nearest: (folder: string) => { folder: string; candidates: Tsconfig[] } | undefined = memoize((folder) => {
    const files = this.#byFolder.get(folder) ?? [];
    if (files.length === 0) return folder === '.' ? undefined : this.#nearest(dirname(folder));
    const named = (...names: string[]): string[] =>
      names.flatMap((name) => files.filter((file) => basename(file) === name));
    const found = new Set(named('tsconfig.json', 'jsconfig.json'));
    for (const file of found) {
      for (const reference of this.reader.read(file).references) {
        // A reference to another project is found from that project's own folder.
        const target = dirname(reference);
        const isOwn = isInside(target, folder) && (target === folder || basename(reference) !== 'tsconfig.json');
        if (isOwn && (target === folder || folder !== '.')) found.add(reference);
      }
    }
    for (const file of named('tsconfig.app.json', 'tsconfig.lib.json', 'tsconfig.spec.json')) found.add(file);
    if (found.size === 0) return folder === '.' ? undefined : this.#nearest(dirname(folder));
    // Angular's editor config takes in every file, with none of the build's options.
    const forBuilds = [...found].filter((file) => !file.endsWith('.editor.json'));
    return { folder, candidates: forBuilds.map(this.reader.read) };
  });
}

function isForTests({ file }: Tsconfig): boolean {
  return /\.(?:spec|test|e2e)\.json$/.test(file);
}

function lists(config: Tsconfig, path: string): boolean {
  if (config.files?.includes(path)) return true;
  const included = config.include
    ? matchesAny(config.include, path)
    : !config.files && isInside(path, dirname(config.file));
  return included && !excludes(config, path);
}

function excludes(config: Tsconfig, path: string): boolean {
  return config.exclude !== undefined && matchesAny(config.exclude, path);
}

const compiled = memoizeWeakly((globs: string[]) => globs.map(compile));

function matchesAny(globs: string[], path: string): boolean {
  return compiled(globs).some(
    ({ folder, rest, ending }) =>
      path.endsWith(ending) && isInside(path, folder) && (!rest || rest.test(below(folder, path))),
  );
}

/** A tsconfig's globs know only `*`, `?` and `**`. Splitting off the folder lets all projects share one regex. */
function compile(glob: string): { folder: string; rest?: RegExp; ending: string } {
  const wild = glob.search(/[^/]*[*?]/);
  if (wild < 0) return { folder: glob, ending: '' };
  const rest = glob.slice(wild);
  const ending = /\*(\.[^*?/]+)$/.exec(rest)?.[1] ?? '';
  const folder = glob.slice(0, Math.max(wild - 1, 0)) || '.';
  return { folder, rest: rest === `**/*${ending}` ? undefined : toRegex(rest), ending };
}

const toRegex = memoize((glob: string): RegExp => {
  const wildcards: Record<string, string> = { '**/': '(?:.*/)?', '**': '.*', '*': '[^/]*', '?': '[^/]' };
  const source = glob.replace(/\*\*\/?|[*?.+^${}()|[\]\\]/g, (token) => wildcards[token] ?? `\\${token}`);
  return new RegExp(`^${source}(?:/|$)`);
});
