import {
  declaredHop,
  type Graph,
  groupBy,
  type Hop,
  hopOf,
  type Import,
  leavesProject,
  plural,
  type Project,
  type SourceFile,
  StrataError,
  writtenStepOf,
} from '@nx-strata/model';
import { shortestChains, type Step } from './chains';
import { type End, endOf } from './ends';

/** The result of `why`, and its JSON. */
export interface Explanation {
  version: 1;
  from: string;
  to: string;
  /** All equally short. Empty when there is no dependency. */
  chains: Hop[][];
  /** Whether there are more chains of that length. */
  truncated: boolean;
}

export interface Question {
  from: string;
  to: string;
  /** Where relative paths start, as a workspace path. */
  folder: string;
  limit: number;
}

/** Between projects the steps are dependencies of projects. With any other end they are imports. */
export function explain(graph: Graph, question: Question): Explanation {
  const [from, to] = [endOf(graph, question.from, question.folder), endOf(graph, question.to, question.folder)];
  if (!from.projects && from.files.length === 0)
    throw new StrataError(`"${from.name}" holds none of the workspace's checked source, so its imports are not known.`);
  const limit = question.limit + 1;
  const chains =
    from.projects && to.projects
      ? projectChains(graph, from.projects, to.projects, limit)
      : importChains(from, to, limit);
  return {
    version: 1,
    from: from.name,
    to: to.name,
    chains: chains.slice(0, question.limit),
    truncated: chains.length === limit,
  };
}

function importChains(from: End, to: End, limit: number): Hop[][] {
  const stepsFrom = (file: SourceFile | null): (Step<SourceFile | null> & { edge: Import })[] =>
    [...groupBy(file?.imports ?? [], (edge) => edge.resolution.path ?? edge.specifier).values()]
      .map(strongest)
      .map((edge) => ({ from: file, to: edge.target, edge }));
  // Tests are not what a project ships, so their chains come last.
  const starts: (SourceFile | null)[] = from.files.toSorted((a, b) => Number(a.test) - Number(b.test));
  return shortestChains(starts, ({ edge }) => to.isReachedBy(edge), stepsFrom, limit).map((chain) =>
    chain.map(({ edge }) => describe(edge, 1)),
  );
}

/** A file in no project is a node of its own, so that a dependency through it is found. */
type Node = Project | SourceFile;

function projectChains(graph: Graph, from: Set<Project>, to: Set<Project>, limit: number): Hop[][] {
  const filesOf = groupBy(graph.files, (file): Node => file.project ?? file);
  const declaredOf = groupBy(graph.declared, (edge): Node => edge.from);
  const targetOf = (edge: Import): Node | undefined =>
    leavesProject(edge) ? edge.toProject : edge.target && !edge.target.project ? edge.target : undefined;
  const stepsFrom = (node: Node): (Step<Node> & { hop(): Hop })[] => {
    const imports = groupBy(
      (filesOf.get(node) ?? []).flatMap((file) => file.imports),
      targetOf,
    );
    const declared = groupBy(declaredOf.get(node) ?? [], (edge) => edge.to);
    return [
      ...[...imports].flatMap(([target, all]) =>
        target ? { from: node, to: target, hop: () => describe(strongest(all), all.length) } : [],
      ),
      ...[...declared].flatMap(([target, all]) =>
        imports.has(target) ? [] : { from: node, to: target, hop: () => declaredHop(all[0]!) },
      ),
    ];
  };
  return shortestChains<Node, Step<Node> & { hop(): Hop }>(
    [...from],
    (step) => to.has(step.to as Project),
    stepsFrom,
    limit,
  ).map((chain) => chain.map((step) => step.hop()));
}

/** The import that binds the most: one that loads the target, if there is one. */
function strongest(imports: Import[]): Import {
  if (imports.length === 1) return imports[0]!;
  const sorted = imports.toSorted((a, b) => writtenStepOf(a) - writtenStepOf(b));
  return sorted.find((edge) => !edge.from.test && edge.kind !== 'type') ?? sorted[0]!;
}

function describe(edge: Import, count: number): Hop {
  const remarks = [
    edge.federated && 'federated',
    edge.from.test && 'in a test',
    count > 1 && `one of ${plural(count, 'import')}`,
  ].filter(Boolean);
  const kind = edge.kind === 'runtime' ? [] : [edge.kind];
  return { ...hopOf(edge), ...(remarks.length > 0 && { note: [...kind, ...remarks].join(', ') }) };
}
