import { BASELINE_FILE, isInside, joinPath, once, sortedUnique } from '@nx-strata/model';
import type { Disk } from './disk';
import { foldersAbove, globOf, inFolder } from './folders';
import { looseGlobs } from './loose-files';
import { Tsconfigs } from './tsconfigs';

/**
 * Root files that change often. What matters in such a change, `affected` by project sees for
 * itself, through the lock file or the aliases.
 */
export const ROOT_FILES = [
  'package.json',
  'pnpm-workspace.yaml',
  'lerna.json',
  'tsconfig.base.json',
  'tsconfig.json',
  'jsconfig.json',
];

/** The files outside a project that can change its findings, as globs. */
export class SharedFiles {
  readonly #tsconfigs: Tsconfigs;
  readonly #ours: string[];

  constructor(
    private readonly roots: ReadonlySet<string>,
    config: string,
    private readonly disk: Disk,
  ) {
    this.#tsconfigs = new Tsconfigs(disk);
    const baseline = disk.json(config)?.['baseline'];
    this.#ours = [config, typeof baseline === 'string' ? baseline : BASELINE_FILE].map((file) => joinPath('.', file));
  }

  /** Those for the project in `root`, leaving out what `affected` by project needs no input for. */
  of(root: string, definedIn: string): string[] {
    const { imports, type } = this.disk.json('package.json') ?? {};
    const files = [...this.#ours, definedIn, ...this.#configsOf(root), ...(imports || type ? ['package.json'] : [])];
    return sortedUnique([
      ...files.filter((file) => root === '.' || !isInside(file, root)).map(globOf),
      ...foldersAbove(root).map((folder) => inFolder(folder, '{.gitignore,.nxignore}')),
      ...foldersAbove(root).flatMap((folder) => (folder === '.' ? [] : inFolder(folder, 'package.json'))),
    ]);
  }

  /** The files in no project, and the configs that they are read with. */
  loose(): string[] {
    const globs = looseGlobs(this.roots, [...this.#ours, this.#tsconfigs.base], this.disk);
    return globs.length === 0 ? [] : [...globs, ...this.#configsOf('.').map(globOf)];
  }

  #configsOf(folder: string): string[] {
    return this.#tsconfigs.of(folder).filter((file) => file !== this.#tsconfigs.base || !this.#isBaseWatched());
  }

  readonly #isBaseWatched = once(() => this.#tsconfigs.isWatchedByNx(this.roots));
}
