import { sortedUnique } from './collections';
import type { Graph, Import, Project } from './graph';
import { leadsOutsideProjects } from './project-edges';

const FORMS_NX_READS = new Set([
  'import',
  'side-effect',
  'export',
  'export-all',
  'import-equals',
  'require',
  'dynamic',
]);
const ROUTES_NX_READS = new Set(['relative', 'root-paths', 'package']);

/** Whether Nx's graph has the import's project edge. A standalone run goes by what Nx is known to miss. */
export function nxSees(graph: Graph, edge: Import): boolean {
  const [from, to] = [edge.from.project, edge.toProject];
  if (from === to) return true;
  if (!from || !to) return false;
  if (graph.nx) return graph.nx.dependencies.get(from.name)?.has(to.name) ?? false;
  return (
    FORMS_NX_READS.has(edge.form) &&
    ROUTES_NX_READS.has(edge.resolution.route ?? '') &&
    !edge.resolution.unresolved &&
    !/\.(svelte|astro)$/.test(edge.from.path)
  );
}

/** Whether an import leads somewhere in the workspace that Nx does not know its file to depend on. */
export function isHiddenFromNx(graph: Graph, edge: Import): boolean {
  return edge.toProject ? !nxSees(graph, edge) : leadsOutsideProjects(edge);
}

/**
 * The projects whose task must report a finding that rests on these imports. Nx reruns a project
 * when it or a dependency changes, so the far end has to report too wherever Nx lacks the edge.
 */
export function ownersOf(graph: Graph, edges: Iterable<Import>): string[] {
  const owners = new Set<Project>();
  for (const edge of edges) {
    if (edge.from.project) owners.add(edge.from.project);
    if (edge.toProject && !owners.has(edge.toProject) && !nxSees(graph, edge)) owners.add(edge.toProject);
  }
  return sortedUnique(Array.from(owners, ({ name }) => name));
}

/** The `projects` of a finding that rests on one file alone. */
export function ownerAt(graph: Graph, path: string): string[] {
  const project = graph.projectAt(path);
  return project ? [project.name] : [];
}
