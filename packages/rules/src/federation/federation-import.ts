import { isFederationImport, microfrontendOf } from '@nx-strata/federation';
import { type Import, type Rule, sortedUnique, type Violation } from '@nx-strata/model';
import { importViolation, judges } from '../import-violation';
import { projectsOn } from './links';

/** Imports of a microfrontend's source that go round its exposes. */
export const federationImport: Rule = (context) => {
  const { graph } = context;
  if (graph.federation.microfrontends.length === 0) return [];
  const report = (edge: Import): Violation[] => {
    const { name, project, exposes, configFile } = microfrontendOf(graph, edge.target!.project)!;
    const importer = edge.from.project!.name;
    const expose = exposes.find(({ path }) => path === edge.target!.path);
    const harm =
      edge.kind === 'type'
        ? `${importer} stops compiling when ${project.name} changes a file that it never offered.`
        : `${importer} bundles its own copy, with its own state, and a deploy of ${project.name} does not update it.`;
    const remedy = expose
      ? `Import "${name}${expose.key.slice(1)}" instead.`
      : `Move the code to a library, or add it to the exposes in ${configFile} and import it from the remote.`;
    return importViolation(context, 'federation-import', [edge], {
      message: `${importer} imports the source of the microfrontend ${project.name}, past its exposes`,
      details: [`${harm} ${remedy}`],
      projects: sortedUnique(projectsOn([edge])),
    });
  };
  return graph.files
    .filter((file) => judges(context, 'federation-import', file.test))
    .flatMap(({ imports }) => imports.filter((edge) => isFederationImport(graph, edge)).flatMap(report));
};
