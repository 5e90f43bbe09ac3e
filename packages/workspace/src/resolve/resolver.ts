import {
  below,
  dirname,
  getOrAdd,
  isInside,
  isRelative,
  joinPath,
  type PackageManifest,
  packageNameOf,
  type Resolution,
  type Route,
} from '@nx-strata/model';
import { isBuiltin } from 'node:module';
import { type Documents, rangeOf } from '../disk/documents';
import { linksToWorkspace } from '../projects/packages';
import { matchAlias } from './aliases';
import { BuildOutput } from './build-output';
import type { FileIndex } from './file-index';
import type { Installed } from './installed';
import { PackageEntries, targetsOf } from './package-entries';
import type { Tsconfig } from './tsconfig';
import type { TsconfigChoice } from './tsconfig-choice';

/** All that a bare specifier's meaning depends on. Most files share theirs with many others. */
export interface Scope {
  tsconfig: Tsconfig;
  manifest?: PackageManifest;
  known: Map<string, Resolution>;
}

export interface ResolverParts {
  index: FileIndex;
  documents: Documents;
  tsconfigs: TsconfigChoice;
  packages: ReadonlyMap<string, PackageManifest>;
  installed: Installed;
  ignores(path: string): boolean;
}

const NOT_OURS: Resolution = {};

/** Bundlers are often set up to find a stylesheet without its extension. */
const STYLE_ENDINGS = ['.css', '.scss', '.less'].flatMap((extension) => [extension, `/index${extension}`]);

/** React Native picks these without being told. */
const PLATFORM_SUFFIXES = ['.native', '.ios', '.android', '.web'];

/** Resolves specifiers as TypeScript and bundlers do, to source where they would stop at build output. */
export class Resolver {
  readonly #output: BuildOutput;
  readonly #entries: PackageEntries;
  readonly #scopes = new Map<Tsconfig, Map<PackageManifest | undefined, Scope>>();

  constructor(private readonly parts: ResolverParts) {
    this.#output = new BuildOutput(parts.index, parts.tsconfigs, parts.documents);
    this.#entries = new PackageEntries(parts.index, this.#output);
  }

  scopeOf(importer: string): Scope {
    const tsconfig = this.parts.tsconfigs.of(importer);
    const manifest = this.parts.documents.manifestAbove(dirname(importer));
    const byManifest = getOrAdd(this.#scopes, tsconfig, () => new Map<PackageManifest | undefined, Scope>());
    return getOrAdd(byManifest, manifest, () => ({ tsconfig, manifest, known: new Map() }));
  }

  /** `specifier` has no query and no loader prefix. */
  resolve(specifier: string, folder: string, scope: Scope, isRequire = false): Resolution {
    if (isRelative(specifier)) return this.#relative(specifier, folder, scope.tsconfig);
    const key = isRequire ? `\0${specifier}` : specifier;
    return getOrAdd(scope.known, key, () => this.#bare(specifier, scope, isRequire));
  }

  sourceAt(path: string): string | undefined {
    return this.#entries.sourceAmong([path]);
  }

  #relative(specifier: string, folder: string, { options }: Tsconfig): Resolution {
    const { index } = this.parts;
    const path = joinPath(folder, specifier);
    const namesFolder = /(?:^|\/)\.{0,2}$/.test(specifier);
    const found = namesFolder
      ? index.findInFolder(path, options.moduleSuffixes)
      : index.find(path, options.moduleSuffixes);
    if (found) return { path: found, route: 'relative' };
    const own = options.rootDirs
      ?.filter((root) => isInside(path, root))
      .sort()
      .at(-1);
    const merged = own ? options.rootDirs!.map((root) => joinPath(root, below(own, path))) : [];
    return this.#among([path, ...merged], 'relative') ?? this.#miss(path, 'relative');
  }

  #bare(specifier: string, scope: Scope, isRequire: boolean): Resolution {
    if (specifier.startsWith('node:')) return { package: packageNameOf(specifier.slice(5)) };
    const { tsconfig } = scope;
    const { base } = this.parts.tsconfigs;
    const routeOf = (config: Tsconfig): Route =>
      config.paths?.file === base.paths?.file ? 'root-paths' : 'local-paths';
    const alias = matchAlias(tsconfig, specifier);
    const { baseUrl, moduleSuffixes } = tsconfig.options;
    const inBase =
      baseUrl && !specifier.startsWith('/') && this.parts.index.find(joinPath(baseUrl, specifier), moduleSuffixes);
    // A project's own `paths` hide the root's from TypeScript, but Nx's bundler plugins still apply them.
    const rootAlias =
      alias || tsconfig.paths?.declared === base.paths?.declared ? undefined : matchAlias(base, specifier);
    const found =
      (alias && this.#among(alias.targets, routeOf(tsconfig), moduleSuffixes)) ??
      (inBase && !(inBase.endsWith('.json') && !specifier.endsWith('.json'))
        ? { path: inBase, route: 'base-url' as const }
        : undefined) ??
      this.#package(specifier, scope, isRequire) ??
      (rootAlias && !rootAlias.catchAll ? this.#among(rootAlias.targets, 'root-paths') : undefined);
    if (found) return found;

    const name = packageNameOf(specifier);
    const isPackageName = /^(?:@[^/]+\/)?[\w][^:]*$/.test(name);
    if (isBuiltin(specifier) || this.#rangeFor(name, scope) !== undefined) return { package: name };
    const installed = isPackageName
      ? this.parts.installed.module(specifier, dirname(scope.manifest?.file ?? '.'))
      : undefined;
    const linked = installed && !installed.includes('node_modules/') ? this.#among([installed], 'package') : undefined;
    if (linked) return linked;
    if (!installed && alias?.targets[0] && !alias.catchAll) return this.#miss(alias.targets[0], routeOf(tsconfig));
    return isPackageName ? { package: name } : NOT_OURS;
  }

  #package(specifier: string, scope: Scope, isRequire: boolean): Resolution | undefined {
    const { manifest, tsconfig } = scope;
    const conditions = { custom: tsconfig.options.customConditions ?? [], require: isRequire };
    if (specifier.startsWith('#')) {
      if (!manifest?.imports) return undefined;
      const targets = targetsOf(manifest, 'imports', specifier, conditions);
      const [first] = targets;
      if (first && !isRelative(first)) return first.startsWith('#') ? NOT_OURS : this.#bare(first, scope, isRequire);
      const paths = targets.filter(isRelative).map((target) => joinPath(dirname(manifest.file), target));
      const path = this.#entries.sourceAmong(paths);
      return path ? { path, route: 'package-imports' } : paths[0] ? this.#miss(paths[0], 'package-imports') : undefined;
    }
    const name = packageNameOf(specifier);
    const own = isBuiltin(specifier) ? undefined : this.#workspacePackage(name, scope);
    const found = own && this.#entries.resolve(own, `.${specifier.slice(name.length).replace(/\/$/, '')}`, conditions);
    return found?.unresolved ? this.#miss(found.unresolved, found.route!) : found;
  }

  #workspacePackage(name: string, scope: Scope): PackageManifest | undefined {
    const { packages, documents } = this.parts;
    const { manifest } = scope;
    if (manifest?.name === name && manifest.exports) return manifest;
    const declaring = [manifest, documents.manifestIn('.')].find((other) => rangeOf(other, name) !== undefined);
    const range = rangeOf(declaring, name) ?? '*';
    const folder = /^(?:file:|link:|portal:|workspace:(?=\.))(.*)/.exec(range)?.[1];
    const linked = folder ? documents.manifestIn(joinPath(dirname(declaring!.file), folder)) : undefined;
    const member = packages.get(/^workspace:(@?[^@]+)@/.exec(range)?.[1] ?? name);
    return linked ?? (member && (declaring !== manifest || linksToWorkspace(range, member)) ? member : undefined);
  }

  #rangeFor(name: string, { manifest }: Scope): string | undefined {
    return rangeOf(manifest, name) ?? rangeOf(this.parts.documents.manifestIn('.'), name);
  }

  /** The first of several places that holds the module, or the source that it is built from. */
  #among(paths: string[], route: Route, suffixes?: string[]): Resolution | undefined {
    const { index } = this.parts;
    for (const path of paths) {
      const installed = path.lastIndexOf('node_modules/');
      if (installed >= 0 && paths.length === 1) return { package: packageNameOf(path.slice(installed + 13)) };
      const found = index.find(path, suffixes) ?? index.find(path, PLATFORM_SUFFIXES) ?? this.#output.sourceOf(path);
      if (found) return { path: found, route };
    }
    return undefined;
  }

  /** Generated and built files are ignored by git, and whether they exist yet must not change a result. */
  #miss(path: string, route: Route): Resolution {
    if (!isInside(path, '.')) return NOT_OURS;
    const { ignores } = this.parts;
    const stem = path.replace(/\.js$/, '');
    // Where all of `*.js` is ignored as the compiler's output, that says nothing about this file.
    const endings = ignores(joinPath(dirname(path), '_.js')) ? ['', '.ts'] : ['', '.ts', '.js'];
    if (endings.some((ending) => ignores(stem + ending))) return { path, route };
    const styles = STYLE_ENDINGS.map((ending) => path + ending).find((other) => this.parts.documents.has(other));
    if (styles) return { path: styles, route };
    const found = this.parts.index.findIgnoringCase(path);
    return found ? { path: found, route, wrongCase: true } : { unresolved: path, route };
  }
}
