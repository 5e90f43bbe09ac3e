import {
  type DeclaredEdge,
  getOrAdd,
  type Graph,
  leavesProject,
  type Location,
  matchProjects,
  type Project,
} from '@nx-strata/model';
import { DEPENDENCY_FIELDS, type Documents } from '../disk/documents';
import { linksToWorkspace } from './packages';

/** The project edges that configs state, and those of Nx's graph that nothing else explains. */
export function declaredEdges(graph: Graph, documents: Documents): DeclaredEdge[] {
  const byName = new Map(graph.projects.map((project) => [project.name, project]));
  const byPackage = new Map(graph.projects.map((project) => [project.manifest?.name, project]));
  const explained = new Map<Project | undefined, Set<Project | undefined>>();
  const explainedFrom = (from?: Project): Set<Project | undefined> => getOrAdd(explained, from, () => new Set());
  for (const { project, imports } of graph.nx ? graph.files : []) {
    for (const edge of imports) if (leavesProject(edge)) explainedFrom(project).add(edge.toProject);
  }

  const edges: DeclaredEdge[] = [];
  for (const from of graph.projects) {
    const add = (to: Project | undefined, by: DeclaredEdge['by'], locate: () => Location): void => {
      if (!to || to === from) return;
      edges.push({ from, to, by, locate });
      explainedFrom(from).add(to);
    };
    const { implicitDependencies, manifest, configFile } = from;
    const positive = implicitDependencies.filter((pattern) => !pattern.startsWith('!'));
    const negative = implicitDependencies.filter((pattern) => pattern.startsWith('!'));
    const refused = new Set(
      matchProjects(
        negative.map((pattern) => pattern.slice(1)),
        graph.projects,
      ),
    );
    for (const to of positive.length > 0 ? matchProjects(positive, graph.projects) : []) {
      if (!refused.has(to)) add(to, 'implicit', () => locateImplicit(from, documents));
    }
    for (const field of DEPENDENCY_FIELDS) {
      for (const [name, range] of Object.entries(manifest?.[field] ?? {})) {
        const to = byPackage.get(name);
        if (!to || refused.has(to) || !linksToWorkspace(range, to.manifest!)) continue;
        // Nx's word stands where there is an Nx: it may have a reason to leave the edge out.
        const counts = graph.nx?.dependencies.get(from.name)?.has(to.name) ?? graph.sources.packages.has(name);
        if (counts) add(to, 'manifest', () => documents.locate(manifest!.file, [field, name]));
      }
    }
    for (const name of [...(graph.nx?.dependencies.get(from.name) ?? [])].sort()) {
      const to = byName.get(name);
      if (!explainedFrom(from).has(to)) add(to, 'nx', () => ({ file: configFile, line: 1, column: 1 }));
    }
  }
  return edges;
}

function locateImplicit({ configFile, manifest, name }: Project, documents: Documents): Location {
  const key = 'implicitDependencies';
  if (documents.json(configFile)?.[key]) return documents.locate(configFile, [key]);
  if (documents.json(configFile)?.['projects']) return documents.locate(configFile, ['projects', name, key]);
  return documents.locate(manifest?.file ?? configFile, ['nx', key]);
}
