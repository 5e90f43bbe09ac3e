import {
  type CycleEdge,
  DEADLOCK,
  DECLARED,
  type DeclaredEdge,
  declaredHop,
  type Graph,
  groupBy,
  type Hop,
  hopOf,
  type Import,
  LADDER,
  once,
  projectEdges,
  type RuleName,
  RULES,
  severityOf,
  stepOf,
  type Violation,
  type Workspace,
  writtenStepOf,
} from '@nx-strata/model';
import { Links } from '../federation/links';

/** An edge between two members of a cycle's group, with all that makes it. */
export interface TangleEdge extends CycleEdge {
  declared: DeclaredEdge[];
  /** The lowest step of the ladder among its imports. */
  step: number;
  /** What puts it at that step. An edge that is only declared has hops and no chain. */
  chain: Import[];
  hops(): Hop[];
}

export interface Tangle {
  /** The step at which the group appears. */
  step: number;
  edges: TangleEdge[];
}

/** The rules whose findings are about a group, and not about one import. */
export const CYCLE_RULES: ReadonlySet<RuleName> = new Set<RuleName>([
  'file-cycle',
  'project-cycle',
  'federation-cycle',
]);

export type IsExcused = (rule: RuleName, edge: Import | DeclaredEdge) => boolean;

/** The highest step of the ladder that a cycle rule reports. */
export function topStepOf({ config }: Workspace, rule: RuleName): number {
  const isOn = (kind: string): boolean => RULES[rule].kinds.includes(kind) && severityOf(config, rule, kind) !== 'off';
  return Math.max(0, LADDER.findLastIndex(isOn));
}

/**
 * Lists the edges inside the group of a cycle. Unlike `Violation.edges`, it includes those above the
 * cycle's own step: they come to matter when a fix moves the cycle up the ladder, and are not new then.
 */
export function tangleReader(workspace: Workspace, isExcused: IsExcused): (cycle: Violation) => Tangle {
  const { graph } = workspace;
  const projectCycleEdges = once(() => projectEdgeReader(graph, isExcused));
  const links = once(() => new Links(graph, (edge) => !isExcused('federation-cycle', edge)));
  return (cycle) => {
    const { rule, kind, chain } = cycle;
    const named = (LADDER as readonly string[]).indexOf(kind);
    const step = kind === 'deadlock' ? DEADLOCK : named >= 0 ? named : stepOf(chain![0]!);
    const top = Math.max(step, topStepOf(workspace, rule));
    const edges =
      rule === 'file-cycle'
        ? fileEdges(graph, cycle, top, isExcused)
        : rule === 'project-cycle'
          ? projectCycleEdges()(cycle)
          : federationEdges(graph, cycle, links());
    return { step, edges: edges.filter((edge) => edge.step <= top) };
  };
}

function edgeOf(from: string, to: string, imports: Import[], declared: DeclaredEdge[] = []): TangleEdge {
  let step = declared.length > 0 ? DECLARED : Infinity;
  let strongest: Import | undefined;
  // One runtime import settles it, and each further look may parse a file.
  for (const edge of imports)
    if (writtenStepOf(edge) < step && stepOf(edge) < step) [step, strongest] = [stepOf(edge), edge];
  const hops = (): Hop[] => [strongest ? hopOf(strongest) : declaredHop(declared[0]!)];
  return { from, to, imports, declared, step, chain: strongest ? [strongest] : [], hops };
}

function fileEdges(graph: Graph, { members }: Violation, top: number, isExcused: IsExcused): TangleEdge[] {
  const inside = new Set(members);
  const counts = (edge: Import): boolean =>
    !edge.federated &&
    inside.has(edge.target?.path ?? '') &&
    writtenStepOf(edge) <= top &&
    !isExcused('file-cycle', edge);
  return [...inside].flatMap((from) =>
    [...groupBy(graph.file(from)!.imports.filter(counts), (edge) => edge.target!.path)].map(([to, imports]) =>
      edgeOf(from, to, imports),
    ),
  );
}

function projectEdgeReader(graph: Graph, isExcused: IsExcused): (cycle: Violation) => TangleEdge[] {
  const leaving = groupBy(projectEdges(graph), ({ from }) => from.name);
  const hasLooseLinks = graph.files.some((file) => !file.project && file.imports.some((edge) => edge.toProject));
  const counts = (edge: Import | DeclaredEdge): boolean =>
    !('federated' in edge && edge.federated) && !isExcused('project-cycle', edge);
  return ({ members, edges }) => {
    const inside = new Set(members);
    const direct = [...inside].flatMap((from) =>
      (leaving.get(from) ?? [])
        .filter(({ to }) => inside.has(to.name))
        .map(({ to, imports, declared }) => edgeOf(from, to.name, imports.filter(counts), declared.filter(counts))),
    );
    // The rule's own list may parse every file in the group, so it is asked only about the files in no project.
    const loose = hasLooseLinks ? edges!().filter(({ from, to }) => !inside.has(from) || !inside.has(to)) : [];
    return [...direct, ...loose.map(({ from, to, imports }) => edgeOf(from, to, imports))];
  };
}

function federationEdges(graph: Graph, { kind, members, edges }: Violation, links: Links): TangleEdge[] {
  const inside = new Set(members);
  const waits = new Set(kind === 'deadlock' ? edges!().map(({ from, to }) => `${from}\0${to}`) : []);
  const leaving = graph.federation.microfrontends.filter(({ project }) => inside.has(project.name)).flatMap(links.from);
  return leaving.flatMap((link): TangleEdge[] => {
    const [from, to] = [link.from.project.name, link.to.project.name];
    const evidence = inside.has(to) ? links.evidence(link) : undefined;
    if (!evidence) return [];
    const step = waits.has(`${from}\0${to}`) ? DEADLOCK : evidence.step;
    return [{ from, to, imports: link.imports, declared: [], ...evidence, step }];
  });
}
