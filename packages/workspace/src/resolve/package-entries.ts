import {
  dirname,
  getOrAdd,
  isDeclarationPath,
  isRecord,
  isSourcePath,
  joinPath,
  memoize,
  type PackageManifest,
  type Resolution,
} from '@nx-strata/model';
import type * as ResolveExports from 'resolve.exports';
import type { BuildOutput } from './build-output';
import type { FileIndex } from './file-index';

export interface Conditions {
  custom: readonly string[];
  require: boolean;
}

/** Finds the source behind a workspace package's name or subpath, whether or not it is linked or built. */
export class PackageEntries {
  /** Each project that imports a package asks the same of it. */
  readonly #known = memoize((_manifest: PackageManifest) => new Map<string, Resolution>());

  constructor(
    private readonly index: FileIndex,
    private readonly output: BuildOutput,
  ) {}

  /** `subpath` is `.` or starts with `./`. */
  resolve(manifest: PackageManifest, subpath: string, conditions: Conditions): Resolution {
    const key = [subpath, conditions.require, ...conditions.custom].join('\0');
    return getOrAdd(this.#known(manifest), key, () => this.#resolve(manifest, subpath, conditions));
  }

  #resolve(manifest: PackageManifest, subpath: string, conditions: Conditions): Resolution {
    const folder = dirname(manifest.file);
    const { source, module, main, types, typings } = manifest;
    const legacy = subpath === '.' ? [source, module, main, types, typings, './index'] : [subpath];
    const exported = manifest.exports ? targetsOf(manifest, 'exports', subpath, conditions) : undefined;
    const targets = (exported?.length ? exported : legacy).flatMap((target) =>
      target ? [joinPath(folder, target)] : [],
    );
    const route = exported?.length === 0 ? 'unexported' : 'package';
    // A package that is published from its output folder has its subpaths at the top.
    const guess = (): string | undefined =>
      subpath === '.' ? this.output.entryOf(folder) : this.index.find(joinPath(folder, `src/${subpath}`));
    const path = this.sourceAmong(targets, guess);
    return path ? { path, route } : { unresolved: targets[0], route };
  }

  /** The first of these paths that is source or is built from source. A declaration file is the last resort. */
  sourceAmong(paths: string[], guess?: () => string | undefined): string | undefined {
    let fallback: string | undefined;
    for (const path of paths) {
      const found = this.index.find(path);
      if (found && !isSourcePath(found)) return found;
      // Output that is committed is still output.
      const isScript = !found || /\.[cm]?js$/.test(found) || isDeclarationPath(found);
      const source = (isScript && this.output.sourceOf(found ?? path)) || found;
      if (source && !isDeclarationPath(source)) return source;
      fallback ??= source;
    }
    return guess?.() ?? fallback;
  }
}

/** Every target that `exports` or `imports` has for a key: first what the importer would load, then the other conditions. */
export function targetsOf(
  manifest: PackageManifest,
  field: 'exports' | 'imports',
  key: string,
  { custom, require: isRequire }: Conditions,
): string[] {
  const resolver = require('resolve.exports') as typeof ResolveExports;
  const [first, second] = isRequire ? ['require', 'import'] : ['import', 'require'];
  const attempts = [
    [first, 'node'],
    [first, 'browser', 'module'],
    [second, 'node'],
    ...[...conditionsIn(manifest[field])].map((name) => [name, first]),
  ];
  const targets = attempts.flatMap((names) => {
    try {
      return resolver[field](manifest, key, { unsafe: true, conditions: [...custom, ...names] as string[] }) ?? [];
    } catch {
      // It throws for a key or a condition that is not offered.
      return [];
    }
  });
  return [...new Set(targets)];
}

function conditionsIn(value: unknown, found = new Set<string>()): Set<string> {
  for (const [key, inner] of isRecord(value) ? Object.entries(value) : []) {
    if (!/^[.#]/.test(key)) found.add(key);
    conditionsIn(inner, found);
  }
  return found;
}
