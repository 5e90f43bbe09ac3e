import { once } from '@nx-strata/model';
import { join } from 'node:path';
import type * as Oxc from 'oxc-resolver';
import { toWorkspacePath } from './workspace-path';

/** Looks through node_modules, for the few specifiers that the workspace's own files do not explain. */
export class Installed {
  readonly #modules = once(() =>
    resolverWith({
      conditionNames: ['import', 'require', 'node', 'types'],
      extensions: ['.ts', '.tsx', '.js', '.jsx', '.mjs', '.cjs', '.d.ts'],
      mainFields: ['module', 'main', 'types'],
    }),
  );
  readonly #configs = once(() =>
    resolverWith({
      conditionNames: ['require', 'node', 'types'],
      extensions: ['.json'],
      mainFields: ['tsconfig'],
      mainFiles: ['tsconfig'],
    }),
  );

  constructor(private readonly root: string) {}

  module(specifier: string, folder: string): string | undefined {
    return this.#find(this.#modules(), specifier, folder);
  }

  tsconfig(specifier: string, folder: string): string | undefined {
    return this.#find(this.#configs(), specifier, folder);
  }

  #find(resolver: Oxc.ResolverFactory, specifier: string, folder: string): string | undefined {
    const { path } = resolver.sync(join(this.root, folder), specifier);
    return path && toWorkspacePath(this.root, path);
  }
}

function resolverWith(options: Oxc.NapiResolveOptions): Oxc.ResolverFactory {
  const { ResolverFactory } = require('oxc-resolver') as typeof Oxc;
  return new ResolverFactory(options);
}
