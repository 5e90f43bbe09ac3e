import {
  type Analysis,
  type CompilerOptions,
  dirname,
  memoize,
  type PackageManifest,
  type ParsedFile,
  type Resolution,
  type Sources,
} from '@nx-strata/model';
import { SourceText } from '@nx-strata/source';
import type { FactStore } from '../facts/fact-store';
import { isRefused } from '../facts/inspect';
import { aliasesOf } from '../resolve/aliases';
import { Resolver, type ResolverParts } from '../resolve/resolver';
import { splitRequest } from './link-imports';

/** `Sources` over the disk. */
export class WorkspaceSources implements Sources {
  readonly packages: ReadonlyMap<string, PackageManifest>;
  readonly resolver: Resolver;
  readonly #aliasesOf = memoize(aliasesOf);
  readonly #tsconfigOf = memoize((path: string) => this.parts.tsconfigs.of(path));

  constructor(
    readonly paths: readonly string[],
    private readonly parts: ResolverParts,
    private readonly store: FactStore,
  ) {
    this.packages = parts.packages;
    this.resolver = new Resolver(parts);
  }

  has(path: string): boolean {
    return this.parts.documents.has(path);
  }

  read(path: string): string | undefined {
    return this.parts.documents.text(path);
  }

  parse(path: string): ParsedFile | undefined {
    const text = this.read(path);
    if (text === undefined) return undefined;
    const file = new SourceText(path, text);
    const facts = this.store.facts(path);
    return (facts ? facts.problem?.kind === 'limit' : isRefused(file)) ? undefined : file;
  }

  analyse<Facts>(path: string, analysis: Analysis<Facts>, argument?: string): Facts | undefined {
    return this.store.analyse(path, analysis, argument);
  }

  prepare(paths: readonly string[], analyses: readonly Analysis<unknown>[], argument?: string): void {
    this.store.prepare(paths, analyses, argument);
  }

  resolve(specifier: string, importer: string): Resolution {
    return this.resolver.resolve(splitRequest(specifier).request, dirname(importer), this.resolver.scopeOf(importer));
  }

  sourceAt(path: string): string | undefined {
    return this.resolver.sourceAt(path);
  }

  compilerOptions(path: string): CompilerOptions {
    return this.#tsconfigOf(path).options;
  }

  aliases(path: string): Readonly<Record<string, readonly string[]>> {
    return this.#aliasesOf(this.#tsconfigOf(path));
  }

  manifest(path: string): PackageManifest | undefined {
    return this.parts.documents.manifestAbove(dirname(path));
  }
}
