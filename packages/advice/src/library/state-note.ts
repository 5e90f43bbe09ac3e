import { type Graph, listOf } from '@nx-strata/model';
import type { MovePlan } from '../move/plan';
import { changeOf, type ProjectLinks, reachedFrom } from './project-links';

/** Says so if state that was one instance would be bundled into several microfrontends. */
export function stateNote(graph: Graph, links: ProjectLinks, plan: MovePlan, importPath: string): string | undefined {
  const { microfrontends } = graph.federation;
  const state = [...plan.selection.parts]
    .filter(([file]) => !file.test && microfrontends.some(({ project }) => project === file.project))
    .flatMap(([, parts]) => [...parts].flatMap(({ holds, names }) => (holds === 'state' ? names : [])));
  if (state.length === 0) return undefined;
  const bundled = links.after([changeOf(plan, importPath)], (_, imports) =>
    imports.some(({ federated }) => !federated),
  );
  const bundlers = microfrontends
    .map(({ project }) => project.name)
    .filter((name) => reachedFrom([name], bundled).has(importPath));
  if (bundlers.length < 2) return undefined;
  return (
    `${listOf(state, 4)} ${state.length > 1 ? 'hold' : 'holds'} mutable state, and ${listOf(bundlers, 4)} would each bundle a copy. ` +
    `To keep one instance, share the library as a singleton in each federation config: ` +
    `shared: { '${importPath}': { singleton: true, requiredVersion: false } }`
  );
}
