import type { Graph, Import, Microfrontend, RemoteUse, SourceFile } from '@nx-strata/model';
import type { Place } from '@nx-strata/source';
import { exposeOf } from '../names';
import type { Destination } from './resolve-request';

/** A use before the microfrontends that reach it are known for sure. */
export interface FoundUse extends Omit<RemoteUse, 'consumers'> {
  /** Those for which the name means this provider. Absent when it does for all. */
  askers?: Microfrontend[];
}

export interface Meaning extends Pick<FoundUse, 'askers'> {
  destination: Destination;
}

/** Points an import at a remote's exposed file. */
export function retarget(graph: Graph, edge: Import, { provider, key }: Destination): void {
  const path = provider && exposeOf(provider, key)?.path;
  edge.federated = true;
  edge.target = graph.file(path ?? '') ?? null;
  edge.toProject = provider?.project;
  edge.resolution = { route: 'federation', ...(path ? { path } : provider && { unresolved: provider.project.root }) };
}

export function addLoaderEdge(graph: Graph, from: SourceFile, at: Place, destination: Destination): Import {
  const { line, column, start, end } = at;
  const edge: Import = {
    from,
    specifier: destination.specifier,
    form: 'loader',
    ...{ line, column, start, end },
    written: 'lazy',
    kind: 'lazy',
    resolution: {},
    target: null,
    federated: true,
  };
  retarget(graph, edge, destination);
  insert(edge);
  return edge;
}

/** Adds an edge to its file, in source order. */
export function insert(edge: Import): void {
  const { imports } = edge.from;
  imports.splice(imports.findLastIndex(({ start }) => start <= edge.start) + 1, 0, edge);
}

/** What a name means for each microfrontend that bundles a file. It differs only where their aliases do. */
export function meaningsOf(
  consumers: readonly Microfrontend[],
  resolve: (consumer?: Microfrontend) => Destination | undefined,
): Meaning[] {
  const meanings: Required<Meaning>[] = [];
  for (const consumer of consumers.length > 0 ? consumers : [undefined]) {
    const destination = resolve(consumer);
    if (!destination) continue;
    const known = meanings.find((other) => other.destination.provider === destination.provider);
    if (known) known.askers.push(consumer!);
    else meanings.push({ destination, askers: consumer ? [consumer] : [] });
  }
  // The runtime shares its remotes across the page, so an alias that one host registers serves the others.
  const inside = meanings.filter(({ destination }) => destination.provider);
  if (inside.length > 1) return inside;
  return (inside.length > 0 ? inside : meanings.slice(0, 1)).map(({ destination }) => ({ destination }));
}
