// Static and lazy imports of `remote/Module`.
import {
  type Graph,
  type Import,
  isDeclarationPath,
  isRelative,
  type Microfrontend,
  memoize,
  packageNameOf,
} from '@nx-strata/model';
import { type Directory, exposeOf, normalName, splitsOf } from '../names';
import type { Reach } from '../reach';
import { type FoundUse, insert, meaningsOf, retarget } from './edges';
import type { Destination } from './resolve-request';

export function linkRemoteImports(graph: Graph, directory: Directory, reach: Reach): FoundUse[] {
  const spellings = new Set(directory.spellings);
  const splitsFor = memoize((specifier: string) =>
    isRelative(specifier) ? [] : splitsOf(specifier).filter(([name]) => spellings.has(normalName(name))),
  );
  const candidates = graph.files.flatMap(({ imports }) =>
    imports.filter(({ specifier, form }) => form !== 'glob' && form !== 'worker' && splitsFor(specifier).length > 0),
  );
  // Every meaning is settled before any edge changes, because the edges decide who reaches a file.
  const settled = candidates.map((edge) => {
    const resolve = (consumer?: Microfrontend): Destination | undefined =>
      splitsFor(edge.specifier)
        .map(([name, key]) => destinationOf(graph, directory, edge, consumer, name, key))
        .find(Boolean);
    return { edge, meanings: meaningsOf(reach.consumersOf(edge.from), resolve) };
  });
  return settled.flatMap(({ edge: original, meanings }) =>
    meanings.map(({ destination, askers }, index) => {
      const edge = index === 0 ? original : { ...original, kind: original.kind };
      retarget(graph, edge, destination);
      if (edge !== original) insert(edge);
      return { edge, provider: destination.provider, key: destination.key, askers };
    }),
  );
}

function destinationOf(
  graph: Graph,
  directory: Directory,
  edge: Import,
  consumer: Microfrontend | undefined,
  name: string,
  key: string,
): Destination | undefined {
  const { from, specifier, resolution, target } = edge;
  const alias = directory.alias(consumer, name);
  const provider = alias ? alias.provider : directory.container(name, from.path);
  const expose = provider && exposeOf(provider, key);
  const found = { specifier, provider, key };
  const source = resolution.path && !isDeclarationPath(resolution.path) ? resolution.path : undefined;
  if (provider && provider.project === from.project && source) return undefined;

  // The bundler takes whatever starts with a name in `remotes`, before any other resolution.
  if (alias?.declared && (alias.alias === name || !isDependency(graph, edge))) {
    if (expose) return found;
    if (source && (!provider || graph.projectAt(source) !== provider.project)) return undefined;
    // Types that are not exposed are never asked of the container.
    return provider && edge.kind === 'type' ? undefined : found;
  }
  if (!expose || isDependency(graph, edge)) return undefined;
  // With no `remotes` entry, the name must lead nowhere else. single-spa has no entries, and maps whole packages.
  if (source && source !== expose.path && !(key === '.' && target?.project === provider.project)) return undefined;
  return found;
}

/** Whether the import names a package from outside that the importer depends on, or one of Node's. */
function isDependency({ sources }: Graph, { from, specifier, resolution }: Import): boolean {
  if (!resolution.package) return false;
  const name = packageNameOf(specifier);
  if ((require('node:module') as typeof import('node:module')).isBuiltin(specifier)) return true;
  return [sources.manifest(from.path), sources.manifest('package.json')].some((manifest) =>
    [manifest?.dependencies, manifest?.devDependencies, manifest?.peerDependencies].some((list) => list?.[name]),
  );
}
