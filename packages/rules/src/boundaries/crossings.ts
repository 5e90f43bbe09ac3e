import { isFederationImport } from '@nx-strata/federation';
import {
  type Graph,
  type Import,
  isInside,
  leavesProject,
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
export function crossingsOf(graph: Graph): Crossing[] {
  const crossings: Crossing[] = [];
  for (const { project: from, imports, path } of graph.files) {
    if (!from) continue;
    // The configs and scripts that a root project happens to own are the workspace's, and often cannot use aliases.
    const isTooling =
      from.root === '.' && !isInside(path, from.sourceRoot && from.sourceRoot !== '.' ? from.sourceRoot : 'src');
    let last: Import | undefined;
    for (const edge of imports) {
      if (!leavesProject(edge) || (isTooling && edge.resolution.route === 'relative')) continue;
      if (edge.federated && (edge.form === 'loader' || !graph.sources.resolve(edge.specifier, path).path)) continue;
      // A glob is one thing to fix, however many files it matches.
      if (last?.start === edge.start && last.toProject === edge.toProject) continue;
      crossings.push({ edge, from, to: edge.toProject! });
      last = edge;
    }
  }
  return crossings;
}

/** Whether `federation-import` reports the import, with more to say about it than the boundary rules have. */
export function isLeftToFederation({ graph, config }: Workspace, edge: Import): boolean {
  return isFederationImport(graph, edge) && severityOf(config, 'federation-import', kindOf(edge)) !== 'off';
}
