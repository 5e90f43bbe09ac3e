import { isFederationImport } from '@nx-strata/federation';
import {
  type Graph,
  type Import,
  isRootTooling,
  leavesProject,
  notableImports,
  type Project,
  severityOf,
  type Workspace,
} from '@nx-strata/model';
import { kindOf } from '../import-violation';

/** An import from one project into another. */
export interface Crossing {
  edge: Import;
  from: Project;
  to: Project;
}

/**
 * The imports between projects that the compiler follows. A remote that is only fetched at run time
 * is no dependency of the build, and is left to the federation rules.
 */
export function crossingsOf(graph: Graph, keep?: (edge: Import) => boolean): Crossing[] {
  const crossings: Crossing[] = [];
  let last: Import | undefined;
  for (const edge of notableImports(graph.files).outgoing.filter((one) => (!keep || keep(one)) && leavesProject(one))) {
    const { project: from, path } = edge.from;
    // The workspace's configs and scripts often cannot use aliases.
    if (!from || (edge.resolution.route === 'relative' && isRootTooling(from, path))) continue;
    if (edge.federated && (edge.form === 'loader' || !graph.sources.resolve(edge.specifier, path).path)) continue;
    // A glob is one thing to fix, however many files it matches.
    if (last?.from === edge.from && last.start === edge.start && last.toProject === edge.toProject) continue;
    crossings.push({ edge, from, to: edge.toProject! });
    last = edge;
  }
  return crossings;
}

/** Whether `federation-import` reports the import, with more to say about it than the boundary rules have. */
export function isLeftToFederation({ graph, config }: Workspace, edge: Import): boolean {
  return isFederationImport(graph, edge) && severityOf(config, 'federation-import', kindOf(edge)) !== 'off';
}
