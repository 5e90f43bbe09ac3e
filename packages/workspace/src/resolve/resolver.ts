import {
  below,
  dirname,
  getOrAdd,
  isInside,
  isRelative,
  joinPath,
  memoize,
  type PackageManifest,
  packageNameOf,
  type Resolution,
  type Route,
} from '@nx-strata/model';
import { isBuiltin } from 'node:module';
import { type Documents, rangeOf } from '../disk/documents';
import type { Inputs } from '../disk/inputs';
import { linksToWorkspace } from '../projects/packages';
import { matchAlias } from './aliases';
import { BuildOutput } from './build-output';
import type { FileIndex } from './file-index';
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
  inputs: Inputs;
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

  /** One object for all the relative imports of a file. */
  readonly #relativeTo = memoize((path: string): Resolution => ({ path, route: 'relative' }));

  constructor(private readonly parts: ResolverParts) {
    this.#output = new BuildOutput(parts.index, parts.tsconfigs, parts.documents);
    this.#entries = new PackageEntries(parts.index, this.#output);
  }

  scopeOf(importer: string, folder = dirname(importer)): Scope {
    const tsconfig = this.parts.tsconfigs.of(importer, folder);
    const manifest = this.parts.documents.manifestAbove(folder);
    const byManifest = getOrAdd(this.#scopes, tsconfig, () => new Map<PackageManifest | undefined, Scope>());
    return getOrAdd(byManifest, manifest, () => ({ tsconfig, manifest, known: new Map() }));
  }

  /** `specifier` has no query and no loader prefix. */
  resolve(specifier: string, folder: string, scope: Scope, isRequire = false): Resolution {
    if (isRelative(specifier)) return this.#relative(specifier, folder, scope.tsconfig);
    const key = isRequire ? `\0${specifier}` : specifier;
    let known = scope.known.get(key);
    if (!known) scope.known.set(key, (known = this.#bare(specifier, scope, isRequire)));
    return known;
  }

  sourceAt(path: string): string | undefined {
    return this.#entries.sourceAmong([path]);
  }

  #relative(specifier: string, folder: string, { options }: Tsconfig): Resolution {
    const { index } = this.parts;
    const path = joinPath(folder, specifier);
    const namesFolder = specifier.endsWith('/') || specifier.endsWith('.');
    const found = namesFolder
      ? index.findInFolder(path, options.moduleSuffixes)
      : index.find(path, options.moduleSuffixes);
    if (found) return this.#relativeTo(found);
    if (path.includes('node_modules/')) return { package: packageNameOf(path.split('node_modules/').at(-1)!) };
    // SvelteKit and React Router generate these types, and map them in through `rootDirs`.
    if (/^\.\/(?:\$types|\+types\/)/.test(specifier)) return NOT_OURS;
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
    const route = tsconfig.paths?.file === base.paths?.file ? 'root-paths' : 'local-paths';
    const alias = matchAlias(tsconfig, specifier);
    const found =
      (alias && this.#among(alias.targets, route, tsconfig.options.moduleSuffixes)) ??
      this.#inBaseUrl(specifier, tsconfig) ??
      this.#package(specifier, scope, isRequire) ??
      (route === 'local-paths' ? this.#byRootAlias(specifier) : undefined);
    if (found) return found;

    const name = packageNameOf(specifier);
    const isAliasedPackage = alias?.targets.some((target) => target.includes('node_modules/'));
    if (isAliasedPackage || isBuiltin(specifier) || this.#rangeFor(name, scope) !== undefined) return { package: name };
    const isPackageName = /^(?:@[^/]+\/)?\w[^:]*$/.test(name);
    const installed =
      isPackageName && this.parts.inputs.installed('module', specifier, dirname(scope.manifest?.file ?? '.'));
    if (installed) return this.#among([installed], 'package') ?? { package: name };
    if (alias?.targets[0] && !alias.catchAll) return this.#miss(alias.targets[0], route);
    return isPackageName ? { package: name } : NOT_OURS;
  }

  #inBaseUrl(specifier: string, { options }: Tsconfig): Resolution | undefined {
    if (!options.baseUrl || specifier.startsWith('/')) return undefined;
    const path = this.parts.index.find(joinPath(options.baseUrl, specifier), options.moduleSuffixes);
    // `import 'nx'` does not mean the nx.json beside the tsconfig.
    return path && (!path.endsWith('.json') || specifier.includes('/') || specifier.endsWith('.json'))
      ? { path, route: 'base-url' }
      : undefined;
  }

  /** A project's own `paths` hide the root's from TypeScript, but Nx's bundler plugins still apply them. */
  #byRootAlias(specifier: string): Resolution | undefined {
    const alias = matchAlias(this.parts.tsconfigs.base, specifier);
    return alias && !alias.catchAll ? this.#among(alias.targets, 'root-paths') : undefined;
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
      if (path.includes('node_modules/')) continue;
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
