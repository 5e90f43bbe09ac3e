// The `microfrontends` of strata.json.
import { type Config, didYouMean, type Graph, type Location, StrataError } from '@nx-strata/model';
import { type Directory, splitsOf } from '../names';
import type { Discovery } from './discover';
import { exposeAt } from './exposes';

export function applyDeclared(graph: Graph, config: Config, discovery: Discovery): void {
  config.microfrontends?.forEach(({ project: projectName, name, exposes, uses }, index) => {
    const locate = (...path: (string | number)[]): Location => config.locate(['microfrontends', index, ...path]);
    const project = graph.projects.find((candidate) => candidate.name === projectName);
    if (!project) {
      const hint = didYouMean(
        projectName,
        graph.projects.map((candidate) => candidate.name),
      );
      throw new StrataError(`There is no project called "${projectName}".${hint}`, locate('project'));
    }
    const one = discovery.microfrontendOf(project, config.file);
    if (name) one.names.unshift(name);
    const bases = { sources: graph.sources, configFile: project.configFile, folders: [project.root, '.'] };
    for (const [key, request] of Object.entries(exposes ?? {})) {
      const expose = exposeAt(key, locate('exposes', key), request, bases);
      if (!expose.path) {
        const cause = `"${key}" exposes ${request}, which is no file in ${project.root} or in the workspace.`;
        throw new StrataError(cause, expose.at);
      }
      one.exposes = [...one.exposes.filter((other) => other.key !== expose.key), expose];
    }
    if (exposes) one.exposesKnown = true;
    one.statedUses.push(...(uses ?? []).map((request, at) => ({ request, at: locate('uses', at) })));
  });
}

/** Finds the remote of each entry of `uses`. One that names no microfrontend is outside the workspace. */
export function resolveStatedUses(directory: Directory): void {
  for (const one of directory.microfrontends) {
    for (const use of one.statedUses) {
      for (const [name, key] of splitsOf(use.request)) {
        const alias = directory.alias(one, name);
        use.provider = alias ? alias.provider : directory.named(name, one.project.root);
        if (key !== '.') use.key = key;
        if (use.provider) break;
      }
    }
  }
}
