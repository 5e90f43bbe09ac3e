import {
  basename,
  type Edges,
  type Import,
  notableImports,
  reachable,
  type Rule,
  shortestPath,
  sortedUnique,
  type SourceFile,
} from '@nx-strata/model';
import { importViolation } from './import-violation';

const MAY_LOAD: Edges<SourceFile, Import> = {
  from: (file) => file.imports,
  target: (edge) => (edge.written === 'runtime' ? edge.target : null),
};

const LOADS: Edges<SourceFile, Import> = {
  from: (file) => file.imports,
  target: (edge) => (edge.target && edge.kind === 'runtime' ? edge.target : null),
};

/** Workers that load the file that starts them. */
export const workerCycle: Rule = (context) =>
  notableImports(context.graph.files).workers.flatMap((edge) => {
    const { from: file, target: worker } = edge;
    // A file that starts itself does so on purpose, behind a check for the main thread.
    if (!worker || worker === file || !reachable([worker], MAY_LOAD).has(file)) return [];
    const back = shortestPath([worker], (other) => other === file, LOADS);
    if (!back) return [];
    return importViolation(context, 'worker-cycle', [edge, ...back], {
      kind: 'worker',
      message: `The worker ${basename(worker.path)} imports ${basename(file.path)}, which starts it`,
      members: sortedUnique([file.path, ...back.map((hop) => hop.from.path)]),
      details: [
        "The worker's bundle takes in the code that starts it. Bundlers refuse that or loop, and the worker may start itself again.",
      ],
    });
  });
