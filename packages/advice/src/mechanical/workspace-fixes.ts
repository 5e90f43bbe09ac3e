import { cyclicGroups, memoize, possibleRuntimeGroups, type Workspace } from '@nx-strata/model';
import { bindings } from '@nx-strata/source';
import { Context } from '../context';
import { nodeOf } from '../library/project-links';
import { breaksLayer, passThroughFix, shortcutAcross } from './across';
import type { Fix } from './fixes';
import { loadsAtOnce } from './load-check';
import { FixPlanner, type FixScope } from './plan';

export interface WorkspaceFixes {
  fixes: Fix[];
  /** How many files are in the runtime cycles that reach into the scope. */
  before: number;
  after: number;
}

/** Every mechanical fix that helps with a cycle or a layer. */
export function workspaceFixes(workspace: Workspace, scope: FixScope): WorkspaceFixes {
  const context = new Context(workspace);
  const { sources } = workspace.graph;
  const possible = possibleRuntimeGroups(workspace.graph)
    .flat()
    .filter(({ test }) => !test)
    .sort((a, b) => a.index - b.index);
  sources.prepare(
    possible.map(({ path }) => path),
    [bindings],
  );
  let groups = cyclicGroups(possible, ({ imports }) => imports.filter(loadsAtOnce).map(({ target }) => target!)).filter(
    (members) => members.some(scope.edits),
  );
  const before = groups.flat().length;
  const planner = new FixPlanner(context.symbols, scope, context.cycleOf);
  // Ending one cycle can make a fix in another safe.
  for (let known = -1; known < planner.applied.size; groups = groups.flatMap((group) => planner.plan(group)))
    known = planner.applied.size;
  const across = scope.kinds.includes('import-directly')
    ? fixesAcross(context).filter(({ edge }) => scope.edits(edge.from))
    : [];
  const fixes = new Map([...planner.fixes, ...across].map((fix) => [fix.edge, fix]));
  return { fixes: [...fixes.values()], before, after: groups.flat().length };
}

function fixesAcross(context: Context): Fix[] {
  const { graph, layering } = context.workspace;
  const linksOf = memoize((node: string) => context.links().from(node));
  const nodes = [...new Set(graph.files.map(nodeOf))];
  const onCycles = cyclicGroups(nodes, (node) => linksOf(node).map(({ to }) => to)).flatMap((group) => {
    const inside = new Set(group);
    return group.flatMap(linksOf).filter(({ to }) => inside.has(to));
  });
  const upward =
    layering.length > 0
      ? nodes
          .flatMap(linksOf)
          .flatMap(({ imports }) => imports.filter((edge) => !edge.from.test && breaksLayer(context, edge)))
      : [];
  return [
    ...onCycles.flatMap((link) => shortcutAcross(context, link) ?? []),
    ...upward.flatMap((edge) => passThroughFix(context, edge) ?? []),
  ];
}
