import {
  type Import,
  type Layer,
  memoize,
  plural,
  type Rule,
  type RuleContext,
  type Stack,
  type Violation,
} from '@nx-strata/model';
import { UnlayeredChains } from './chains';
import { importViolation, judges, prepareViolations } from './import-violation';

/** Upward imports, and imports between isolated siblings. */
export const layer: Rule = (context) => {
  // An import that breaks two stacks is still one thing to fix.
  const reported = new Set<Import>();
  return context.layering.flatMap((stack) => checkStack(context, stack, reported));
};

function checkStack(context: RuleContext, stack: Stack, reported: Set<Import>): Violation[] {
  const { graph } = context;
  const layerOfTarget = ({ target, resolution, toProject }: Import): Layer | undefined => {
    if (target && target.project === toProject) return stack.byFile[target.index];
    // A stylesheet or a generated file belongs to a layer as much as source does.
    return resolution.path ? stack.layerAt(resolution.path, toProject) : undefined;
  };
  const chains = new UnlayeredChains(graph, stack, (edge) => layerOfTarget(edge) !== undefined);
  const upwardFrom = memoize((own: Layer) =>
    chains.towards(
      chains.exits.filter((exit) => layerOfTarget(exit)!.rank > own.rank),
      () => true,
    ),
  );
  const sidewaysFrom = memoize((own: Layer) =>
    chains.towards(
      chains.exits.filter((exit) => layerOfTarget(exit) === own && exit.toProject),
      (exit) => exit.toProject,
    ),
  );

  const faultOf = (edge: Import, own: Layer): [Import, ...Import[]] | undefined => {
    const { project } = edge.from;
    const other = layerOfTarget(edge);
    const isolated = own.isolated && project;
    if (other) {
      const isSibling = isolated && other === own && edge.toProject && edge.toProject !== project;
      return other.rank > own.rank || isSibling ? [edge] : undefined;
    }
    if (!edge.target || edge.target.project !== edge.toProject) return undefined;
    const rest = upwardFrom(own)(edge.target) ?? (isolated ? sidewaysFrom(own)(edge.target, project) : undefined);
    return rest && [edge, ...rest];
  };

  const faults: { chain: [Import, ...Import[]]; own: Layer }[] = [];
  for (const file of graph.files) {
    const own = stack.byFile[file.index];
    if (!own || !judges(context, 'layer', file.test)) continue;
    for (const edge of file.imports) {
      if (reported.has(edge) || (stack.within && edge.toProject !== file.project)) continue;
      const chain = faultOf(edge, own);
      if (!chain) continue;
      reported.add(edge);
      faults.push({ chain, own });
    }
  }
  prepareViolations(
    context,
    'layer',
    faults.map(({ chain }) => chain[0]),
  );
  return faults.flatMap(({ chain, own }) =>
    importViolation(context, 'layer', chain, describe(stack, chain, own, layerOfTarget(chain.at(-1)!)!)),
  );
}

function describe(stack: Stack, chain: Import[], own: Layer, other: Layer): Pick<Violation, 'message' | 'details'> {
  const [first, last] = [chain[0]!, chain.at(-1)!];
  const crosses = first.from.project !== last.toProject;
  const from = (crosses && first.from.project?.name) || first.from.path;
  const to = (crosses && last.toProject?.name) || last.resolution.path;
  const through = chain.length > 1 ? `, through ${plural(chain.length - 1, 'file')} in no layer` : '';
  const ofStack = stack.name ? ` of stack "${stack.name}"` : '';
  const message =
    own === other
      ? `${from} imports ${to}, but the projects in layer "${own.name}"${ofStack} are isolated from each other${through}`
      : `${from} in layer "${own.name}" imports ${to} in the higher layer "${other.name}"${ofStack}${through}`;
  const reasons = [...new Set([own.reason, other.reason, stack.reason])].flatMap((reason) =>
    reason ? `Reason: ${reason}` : [],
  );
  return { message, ...(reasons.length > 0 && { details: reasons }) };
}
