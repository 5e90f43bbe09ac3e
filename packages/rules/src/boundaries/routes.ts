import {
  declaredHop,
  type Graph,
  groupBy,
  type Hop,
  hopOf,
  type Import,
  ownersOf,
  type Project,
  type ProjectEdge,
  projectEdges,
  type Violation,
} from '@nx-strata/model';
import { crossingsOf } from './crossings';

/** A project's shortest way to the nearest goal: empty for a goal itself, and undefined where there is none. */
export type Routes = (start: Project) => ProjectEdge[] | undefined;

/** Finds the ways to a set of projects, with one search backwards for all the projects that lead to them. */
export function routeFinder(graph: Graph): (goals: Project[]) => Routes {
  const compiled = new Set(crossingsOf(graph).map(({ edge }) => edge));
  const edges = projectEdges(graph)
    .map((edge) => ({ ...edge, imports: edge.imports.filter((one) => compiled.has(one)) }))
    .filter(({ imports, declared }) => imports.length + declared.length > 0);
  const entering = groupBy(edges, ({ to }) => to);
  return (goals) => {
    const next = new Map<Project, ProjectEdge | undefined>(goals.map((goal) => [goal, undefined]));
    for (const project of next.keys())
      for (const edge of entering.get(project) ?? []) if (!next.has(edge.from)) next.set(edge.from, edge);
    return (start) => {
      const route: ProjectEdge[] = [];
      for (let edge = next.get(start); edge; edge = next.get(edge.to)) route.push(edge);
      return next.has(start) ? route : undefined;
    };
  };
}

/** The evidence for a finding at `first` that rests on a route, and on an import at its end. */
export function evidenceOf(
  graph: Graph,
  first: Import,
  route: ProjectEdge[],
  last: Import[] = [],
): Pick<Violation, 'path' | 'projects'> {
  const hops = route.map(({ imports, declared }): Hop => (imports[0] ? hopOf(imports[0]) : declaredHop(declared[0]!)));
  const imports = [first, ...route.flatMap((edge) => edge.imports[0] ?? [])];
  // Nx reruns the importer for a change anywhere down the route, up to an edge that it lacks.
  const unseen = imports.flatMap((edge) => ownersOf(graph, [edge]).filter((name) => name !== edge.from.project?.name));
  return {
    path: [hopOf(first), ...hops, ...last.map(hopOf)],
    projects: [...new Set([first.from.project!.name, ...unseen])].sort(),
  };
}
