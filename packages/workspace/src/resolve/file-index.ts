import { dirname, isSourcePath, joinPath, once } from '@nx-strata/model';
import type { Documents } from '../disk/documents';

/** In TypeScript's order, except that JavaScript comes before its declaration file, since it is what loads. */
const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.mts', '.cjs', '.cts', '.d.ts', '.vue', '.svelte', '.json'];

const WRITTEN_AS: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.js', '.jsx', '.d.ts'],
  '.jsx': ['.tsx', '.ts', '.jsx', '.d.ts'],
  '.mjs': ['.mts', '.mjs', '.d.mts'],
  '.cjs': ['.cts', '.cjs', '.d.cts'],
};

const NO_SUFFIX = [''];

/** Finds the file that a path means, from the listing alone: no import costs a system call. */
export class FileIndex {
  /** Each answer so far. It starts with the `.ts` files, since nearly every import names one without its extension. */
  readonly #byStem = new Map<string, string | null>();
  /** The other files without their extensions. A path that is in neither has no extension worth trying. */
  readonly #otherStems = new Set<string>();
  readonly #byLowerCase = once(() => {
    const paths = new Map<string, string>();
    this.listed.forEach((path) => paths.set(path.toLowerCase(), path));
    return paths;
  });

  constructor(
    private readonly listed: ReadonlySet<string>,
    private readonly links: ReadonlyMap<string, string>,
    private readonly documents: Documents,
  ) {
    listed.forEach((path) => {
      const stem = path.endsWith('.ts') && path.slice(0, -3);
      if (stem && !isSourcePath(stem)) this.#byStem.set(stem, path);
      else this.#otherStems.add(path.slice(0, path.lastIndexOf('.')));
      if (stem && stem.endsWith('.d')) this.#otherStems.add(stem.slice(0, -2));
    });
  }

  /** `suffixes` are a tsconfig's `moduleSuffixes`. */
  find(path: string, suffixes: readonly string[] = NO_SUFFIX): string | undefined {
    const known = suffixes === NO_SUFFIX ? this.#byStem.get(path) : undefined;
    if (known !== undefined) return known ?? undefined;
    const found = this.#asFile(path, suffixes, this.#exact) ?? this.findInFolder(path, suffixes);
    if (suffixes === NO_SUFFIX) this.#byStem.set(path, found ?? null);
    return found;
  }

  findInFolder(folder: string, suffixes: readonly string[] = NO_SUFFIX): string | undefined {
    const manifest = this.documents.manifestIn(folder);
    for (const entry of [manifest?.module, manifest?.main, manifest?.types, manifest?.typings]) {
      const path = entry && joinPath(folder, entry);
      const found =
        path && (this.#asFile(path, suffixes, this.#exact) ?? this.#asFile(`${path}/index`, suffixes, this.#exact));
      if (found) return found;
    }
    return this.#asFile(joinPath(folder, 'index'), suffixes, this.#exact);
  }

  /** What macOS and Windows would find, and Linux would not. */
  findIgnoringCase(path: string): string | undefined {
    const lookUp = (candidate: string): string | undefined => this.#byLowerCase().get(candidate.toLowerCase());
    return this.#asFile(path, NO_SUFFIX, lookUp) ?? this.#asFile(`${path}/index`, NO_SUFFIX, lookUp);
  }

  #asFile(path: string, suffixes: readonly string[], lookUp: (path: string) => string | undefined): string | undefined {
    const dot = path.lastIndexOf('.');
    const swaps = dot > 0 ? WRITTEN_AS[path.slice(dot)] : undefined;
    const tryEach = (stem: string, extensions: string[]): string | undefined => {
      for (const suffix of suffixes) {
        for (const extension of extensions) {
          const found = lookUp(stem + suffix + extension);
          if (found) return found;
        }
      }
      return undefined;
    };
    const direct = swaps ? tryEach(path.slice(0, dot), swaps) : isSourcePath(path) ? lookUp(path) : undefined;
    const isHopeless =
      lookUp === this.#exact &&
      suffixes === NO_SUFFIX &&
      this.links.size === 0 &&
      !this.#byStem.get(path) &&
      !this.#otherStems.has(path);
    // `./theme.css` is theme.css.ts where there is one, and only then the stylesheet.
    const extended = direct ?? (isHopeless ? undefined : tryEach(path, EXTENSIONS));
    return extended && !extended.endsWith('.d.ts') ? extended : (lookUp(path) ?? extended);
  }

  readonly #exact = (path: string): string | undefined => {
    if (this.listed.has(path)) return path;
    if (this.links.size === 0) return undefined;
    // Bounded, because links can form a loop.
    let real = path;
    for (let hops = 0; hops < 40; hops++) {
      let link = real;
      while (link !== '.' && !this.links.has(link)) link = dirname(link);
      if (link === '.') return undefined;
      real = joinPath(this.links.get(link)!, `.${real.slice(link.length)}`);
      if (this.listed.has(real)) return real;
    }
    return undefined;
  };
}
