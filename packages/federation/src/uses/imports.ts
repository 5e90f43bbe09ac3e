// Static and lazy imports of `remote/Module`.
import {
  type EdgeKind,
  type Graph,
  type Import,
  isDeclarationPath,
  isRelative,
  type Microfrontend,
  memoize,
  packageNameOf,
} from '@nx-strata/model';
import { bindings } from '@nx-strata/source';
import { isBuiltin } from 'node:module';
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
  return settled.flatMap(({ edge: original, meanings }) => {
    const { from, target } = original;
    const viaTypes = meanings.length > 0 && target && isDeclarationPath(target.path);
    if (viaTypes) from.imports.splice(from.imports.indexOf(original), 1);
    const written = viaTypes ? kindAsWritten(graph, original) : undefined;
    return meanings.map(({ destination, askers }, index) => {
      const edge = index === 0 && !written ? original : copyOf(original, written);
      retarget(graph, edge, destination);
      if (edge !== original) insert(edge);
      return { edge, provider: destination.provider, key: destination.key, askers };
    });
  });
}

/** A path in tsconfig may lead to a remote's generated .d.ts, which makes any import of it look like one of types. */
function kindAsWritten({ sources }: Graph, { from, form, start, target, kind }: Import): EdgeKind {
  if (!target || !isDeclarationPath(target.path) || form === 'type-query' || isDeclarationPath(from.path)) return kind;
  if (form === 'dynamic' || form === 'require') return 'lazy';
  const names = sources.analyse(from.path, bindings)?.imports.find((entry) => entry.start === start)?.names;
  return !names || names.some(({ typeOnly, use }) => !typeOnly && (use === 'value' || use === 'export'))
    ? 'runtime'
    : 'type';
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
    return provider && kindAsWritten(graph, edge) === 'type' ? undefined : found;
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
  if (isBuiltin(specifier)) return true;
  return [sources.manifest(from.path), sources.manifest('package.json')].some((manifest) =>
    [manifest?.dependencies, manifest?.devDependencies, manifest?.peerDependencies].some((list) => list?.[name]),
  );
}

function copyOf(original: Import, written: Import['written'] | undefined): Import {
  // Getters, which a spread leaves out.
  const { line, column } = original;
  return { ...original, line, column, written: written ?? original.written, kind: written ?? original.kind };
}
