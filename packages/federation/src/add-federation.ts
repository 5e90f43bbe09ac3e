import { compare, type Config, type Graph, isDeclarationPath, type UnreadFederation } from '@nx-strata/model';
import { findCandidates } from './configs/candidates';
import { resolveStatedUses } from './configs/declared';
import { Discovery } from './configs/discover';
import { Directory } from './names';
import { Reach } from './reach';
import { CallLinker } from './uses/calls';
import { linkRemoteImports } from './uses/imports';
import { readRegistrations } from './uses/registrations';
import { searchCalls } from './uses/search';

/** Finds the microfrontends, fills `graph.federation`, and turns each use of a remote into an edge. */
export function addFederation(graph: Graph, config: Config): void {
  const candidates = findCandidates(graph);
  const { bundlers, named, importers, importMaps } = candidates;
  if (bundlers.length + named.length + importers.length + importMaps.length === 0 && !config.microfrontends) return;

  const discovery = new Discovery(graph);
  discovery.read(candidates, config);
  readRegistrations(graph, importers, discovery);
  discovery.finish();
  const { microfrontends } = discovery;
  // A repository that is one remote, with no projects, has no links to check.
  if (microfrontends.length === 0 && discovery.unread.length < 2) return;
  const directory = new Directory(microfrontends);
  resolveStatedUses(directory);

  const imports = linkRemoteImports(graph, directory, new Reach(graph, microfrontends));
  // An import of an exposed library file no longer bundles it, so the reach is measured again.
  const reach = new Reach(graph, microfrontends);

  const code = graph.files.filter(
    (file) => !discovery.configs.has(file.path) && !isDeclarationPath(file.path) && file.project?.type !== 'e2e',
  );
  const calls = new CallLinker(graph, directory, reach);
  if (microfrontends.length > 0) calls.link(searchCalls(graph, code, directory));

  const uses = [...imports, ...calls.uses]
    .map(({ askers, ...use }) => ({ ...use, consumers: askers ?? reach.consumersOf(use.edge.from) }))
    .sort(({ edge: a }, { edge: b }) => a.from.index - b.from.index || a.start - b.start);
  graph.federation = { microfrontends, uses, unread: stillUnread([...discovery.unread, ...calls.unread], config) };
}

/** Each gap once, without the microfrontends that fill it in strata.json. */
function stillUnread(gaps: UnreadFederation[], config: Config): UnreadFederation[] {
  const byPlace = new Map<string, UnreadFederation>();
  for (const gap of gaps) {
    const consumers = gap.consumers.filter(({ project }) => {
      const entries = (config.microfrontends ?? []).filter((entry) => entry.project === project.name);
      if (gap.part === 'options') return entries.length === 0;
      const key = gap.part === 'name' || gap.part === 'exposes' ? gap.part : 'uses';
      return !entries.some((entry) => entry[key]);
    });
    if (consumers.length === 0 && gap.consumers.length > 0) continue;
    const place = [gap.file, gap.line, gap.column, gap.part].join('\0');
    const known = byPlace.get(place)?.consumers ?? [];
    byPlace.set(place, { ...gap, consumers: [...new Set([...known, ...consumers])] });
  }
  return [...byPlace.values()].sort((a, b) => compare(a.file, b.file) || a.line - b.line || a.column - b.column);
}
