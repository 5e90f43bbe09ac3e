import {
  basename,
  type Cycle,
  cyclesByStep,
  groupBy,
  hopOf,
  type Import,
  LADDER,
  type Layer,
  type Layering,
  listOf,
  ownersOf,
  placeOf,
  plural,
  possibleRuntimeGroups,
  type Rule,
  severityOf,
  type SourceFile,
  stepOf,
  type Violation,
  writtenStepOf,
} from '@nx-strata/model';
import { CLOSED_BY } from './cycle-words';

/** Cycles of files. Those that run through a remote are `federation-cycle`'s. */
export const fileCycle: Rule = (context) => {
  const { graph, config, layering } = context;
  const isOn = (kind: string): boolean => severityOf(config, 'file-cycle', kind) !== 'off';
  const topStep = Math.max(0, LADDER.slice(0, 4).findLastIndex(isOn));
  const cycles = cyclesByStep<SourceFile, Import>(
    topStep > 0 ? graph.files : possibleRuntimeGroups(graph).flat(),
    {
      from: (file) => file.imports,
      target: (edge) => (edge.federated ? null : edge.target),
      leastStep: writtenStepOf,
      step: (edge) => (context.excused('file-cycle', edge) ? Infinity : stepOf(edge)),
      prepare: (edges) => graph.prepareKinds(edges.filter(({ from }) => !from.test)),
    },
    topStep,
  );

  return cycles.flatMap((cycle): Violation[] => {
    const step = LADDER[cycle.step]!;
    const full = cycle.step === 0 && isOn('oversized') ? overfullLayer(cycle.members, layering) : undefined;
    const shared = sharedLayer(cycle.members, layering);
    const kind = full ? 'oversized' : shared ? 'in-layer' : step;
    if (!isOn(kind) || (cycle.step > 0 && !isOn(step))) return [];
    const chain = cycle.path();
    const imports = [...cycle.edges.values()].flat();
    const where = full
      ? `, and layer "${full.name}" allows ${plural(full.maxCycleSize!, 'file')} in a cycle`
      : shared
        ? ` inside layer "${shared.name}"`
        : '';
    return [
      {
        rule: 'file-cycle',
        kind,
        message: `${describe(cycle)}${where}${CLOSED_BY[step]}`,
        ...placeOf(chain[0]!),
        projects: ownersOf(graph, imports),
        members: cycle.members.map(({ path }) => path),
        path: chain.map(hopOf),
        ...(full?.reason && { details: [`Reason: ${full.reason}`] }),
        chain,
        edges: () =>
          [...cycle.edges].flatMap(([from, all]) =>
            [...groupBy(all, (edge) => edge.target!.path)].map(([to, between]) => ({
              from: from.path,
              to,
              imports: between,
            })),
          ),
      },
    ];
  });
};

function describe({ members }: Cycle<SourceFile, Import>): string {
  const names = members.map(({ path }) => basename(path));
  if (members.length === 1) return `${names[0]} imports itself`;
  const isShort = members.length <= 3 && new Set(names).size === names.length;
  return `${isShort ? listOf(names) : plural(members.length, 'file')} import each other`;
}

/** Counted per layer, so that a cycle cannot escape its limit by taking in a file from elsewhere. */
function overfullLayer(members: SourceFile[], layering: Layering): Layer | undefined {
  const counts = layering.flatMap((stack) => [...groupBy(members, (file) => stack.byFile[file.index])]);
  return counts.find(([layer, files]) => files.length > (layer?.maxCycleSize ?? Infinity))?.[0];
}

/** The layer that holds the whole cycle, unless another stack splits it. */
function sharedLayer(members: SourceFile[], layering: Layering): Layer | undefined {
  const inOneProject = members.every((file) => file.project === members[0]!.project);
  const stacks = layering.filter((stack) => inOneProject || !stack.within);
  const layers = stacks.map((stack) => [...new Set(members.map((file) => stack.byFile[file.index]))]);
  if (layers.some((found) => found.filter(Boolean).length > 1)) return undefined;
  return layers.find((found) => found.length === 1 && found[0])?.[0];
}
