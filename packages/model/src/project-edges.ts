import { compare, getOrAdd } from './collections';
import type { Hop } from './finding';
import type { DeclaredEdge, Graph, Import, Project } from './graph';
import { isInside } from './paths';

/** A dependency of one project on another, with all its evidence. */
export interface ProjectEdge {
  from: Project;
  to: Project;
  /** Federated ones included. */
  imports: Import[];
  declared: DeclaredEdge[];
}

/** Every edge between two projects, sorted by their names. */
export function projectEdges(graph: Graph): ProjectEdge[] {
  const byProject = new Map<Project, Map<Project, ProjectEdge>>();
  const edgeFor = (from: Project, to: Project): ProjectEdge =>
    getOrAdd(
      getOrAdd(byProject, from, () => new Map<Project, ProjectEdge>()),
      to,
      () => ({ from, to, imports: [], declared: [] }),
    );
  for (const { project, imports } of graph.files) {
    if (!project) continue;
    for (const edge of imports) if (leavesProject(edge)) edgeFor(project, edge.toProject!).imports.push(edge);
  }
  for (const edge of graph.declared) edgeFor(edge.from, edge.to).declared.push(edge);
  return [...byProject.values()]
    .flatMap((edges) => [...edges.values()])
    .sort((a, b) => compare(a.from.name, b.from.name) || compare(a.to.name, b.to.name));
}

/** Whether an import makes its file depend on another project. A mistyped relative path does not. */
export function leavesProject({ from, toProject, resolution }: Import): boolean {
  if (!toProject || toProject === from.project) return false;
  return !resolution.unresolved || resolution.route === 'package' || resolution.route === 'federation';
}

/** Whether an import leads to a place in the workspace that is no project's code. The file there may be gone. */
export function leadsOutsideProjects({ toProject, resolution }: Import): boolean {
  return !toProject && (resolution.path ?? resolution.unresolved) !== undefined;
}

/**
 * A project at the root owns the workspace's presets and scripts too, which are no part of its code.
 * Importing one is no dependency on it, and Nx does not count it as one either.
 */
export function isRootTooling({ root, sourceRoot }: Project, path: string): boolean {
  if (root !== '.') return false;
  return sourceRoot && sourceRoot !== '.' ? !isInside(path, sourceRoot) : !/^(?:src|app|lib|source)\//.test(path);
}

const DECLARED_BY = {
  implicit: 'implicitDependencies',
  manifest: 'package.json dependency',
  nx: "in Nx's graph, from a plugin or a file that is not checked",
};

export function declaredHop(edge: DeclaredEdge): Hop {
  const { from, to, by } = edge;
  const ends = { from: from.name, to: to.name };
  return { ...edge.locate(), target: to.configFile, kind: 'declared', ...ends, note: DECLARED_BY[by] };
}
