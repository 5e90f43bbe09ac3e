import { memoizeWeakly } from './collections';
import type { Import, SourceFile } from './graph';
import { forEachImport } from './importers';
import { leavesProject } from './project-edges';

/** Each list is in the order of files and lines. */
export interface NotableImports {
  workers: Import[];
  /** Each `require` in a function. */
  lazyRequires: Import[];
  /** Those that lead nowhere, or only by ignoring letter case. */
  broken: Import[];
  /** Those that leave their project, or lead to a file in none. */
  outgoing: Import[];
}

/** The imports that rules search a finished graph for. One pass finds them all, since each pass takes a while. */
export const notableImports = memoizeWeakly((files: readonly SourceFile[]): NotableImports => {
  const found: NotableImports = { workers: [], lazyRequires: [], broken: [], outgoing: [] };
  forEachImport(files, (edge) => {
    const { written, resolution, target, toProject } = edge;
    if (written === 'worker') found.workers.push(edge);
    else if (written === 'lazy' && edge.form === 'require') found.lazyRequires.push(edge);
    if (resolution.unresolved ?? resolution.wrongCase) found.broken.push(edge);
    if ((toProject && toProject !== edge.from.project && leavesProject(edge)) || (target && !target.project))
      found.outgoing.push(edge);
  });
  return found;
});
