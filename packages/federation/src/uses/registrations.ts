import type { Graph, SourceFile } from '@nx-strata/model';
import { scriptAnalysis } from '@nx-strata/source';
import type { Discovery } from '../configs/discover';
import { Reach } from '../reach';
import { evaluatorFor } from './explore';
import { loadingOf, registrationOf } from './loaders';

/**
 * Reads the files that import a federation runtime for the names that they register. An application
 * that registers or loads remotes is a host even with no plugin in its build.
 */
export function readRegistrations(graph: Graph, files: SourceFile[], discovery: Discovery): void {
  const runtime = files.filter(({ path }) => !discovery.configs.has(path));
  graph.sources.prepare(
    runtime.map(({ path }) => path),
    [scriptAnalysis],
  );
  const found = runtime.flatMap((file) => {
    const { path, project } = file;
    const evaluator = evaluatorFor(graph, path);
    evaluator.explore(path);
    const calls = evaluator.calls.filter(({ at }) => at.file === path);
    const registrations = calls.flatMap((call) => registrationOf(call) ?? []);
    const loads = calls.some((call) => call.name === 'registerApplication' || loadingOf(call)?.isSure);
    if (project?.type === 'application' && (loads || registrations.length > 0)) {
      const host = discovery.microfrontendOf(project, path);
      if (host.names.length === 0) host.names.push(...registrations.flatMap(({ name }) => name ?? []));
    }
    return registrations.map(({ remotes }) => ({ file, remotes }));
  });
  const reach = new Reach(graph, discovery.microfrontends);
  for (const { file, remotes } of found) {
    for (const one of reach.consumersOf(file)) one.remotes.push(...remotes.map((remote) => ({ ...remote })));
  }
}
