import { memoize } from './collections';
import { cyclicGroups } from './components';
import type { Import } from './graph';
import { type Edges, shortestCycle } from './shortest-path';

/** Each step adds edges to the one before. A cycle's kind is the first step at which its group appears. */
export const LADDER = ['runtime', 'lazy', 'type', 'test', 'declared'] as const;

export type LadderKind = (typeof LADDER)[number];

export const DECLARED = LADDER.indexOf('declared');
/** The step below the ladder's first. */
export const DEADLOCK = -1;

const STEPS = { runtime: 0, lazy: 1, worker: 1, type: 2 };

/** An import's index in `LADDER`. */
export function stepOf(edge: Import): number {
  return edge.from.test ? 3 : STEPS[edge.kind];
}

/** A lower bound on `stepOf` that never parses a file. */
export function writtenStepOf(edge: Import): number {
  return edge.from.test ? 3 : STEPS[edge.written];
}

/** Whether an import may be on the first step, by what is written. */
export function mayRunAtLoad(edge: Import): boolean {
  return writtenStepOf(edge) === 0;
}

export interface LadderEdges<Node, Edge> extends Edges<Node, Edge> {
  /** Asked only for edges that lie on a cycle, so it may be dear. Infinity leaves the edge out. */
  step(edge: Edge): number;
  /** A cheap lower bound on `step`. */
  leastStep?(edge: Edge): number;
  /** Hears of the edges that `step` is about to be asked for. */
  prepare?(edges: Edge[]): void;
}

export interface Cycle<Node, Edge> {
  step: number;
  /** In the order of the nodes given. */
  members: Node[];
  /** The edges between members, up to `step`, by the node that they leave. */
  edges: Map<Node, Edge[]>;
  /** A shortest cycle among those that need an edge of `step`. It starts with such an edge. */
  path(): Edge[];
}

/** Each distinct strongly connected group up to `topStep`, at the first step where it appears. */
export function cyclesByStep<Node, Edge>(
  nodes: readonly Node[],
  graph: LadderEdges<Node, Edge>,
  topStep: number,
): Cycle<Node, Edge>[] {
  const stepOfEdge = memoize((edge: Edge) => graph.step(edge));
  const edgesAmong = (members: readonly Node[], keep: (edge: Edge) => boolean): Map<Node, Edge[]> => {
    const among = new Map<Node, Edge[]>(members.map((node) => [node, []]));
    for (const [node, kept] of among) {
      for (const edge of graph.from(node)) if (among.has(graph.target(edge) as Node) && keep(edge)) kept.push(edge);
    }
    return among;
  };
  const groupsOf = (among: Map<Node, Edge[]>): Node[][] =>
    cyclicGroups([...among.keys()], (node) => among.get(node)!.map((edge) => graph.target(edge) as Node));

  const cycles: Cycle<Node, Edge>[] = [];
  // A group at one step lies inside a group at the next, so the search narrows from the top.
  const narrow = (candidates: Node[], step: number): boolean => {
    let whole = false;
    for (const members of groupsOf(edgesAmong(candidates, (edge) => stepOfEdge(edge) <= step))) {
      whole = members.length === candidates.length;
      if (step > 0 && narrow(members, step - 1)) continue;
      const edges = edgesAmong(members, (edge) => stepOfEdge(edge) <= step);
      const path = (): Edge[] => {
        const openers = new Map([...edges].map(([node, all]) => [node, all.filter((e) => stepOfEdge(e) === step)]));
        return shortestCycle(openers, { from: (node) => edges.get(node)!, target: graph.target })!;
      };
      cycles.push({ step, members, edges, path });
    }
    return whole;
  };
  const possible = cyclicGroups(nodes, (node) => {
    const successors: Node[] = [];
    for (const edge of graph.from(node)) {
      const next = graph.target(edge);
      if (next !== undefined && next !== null && (graph.leastStep?.(edge) ?? 0) <= topStep) successors.push(next);
    }
    return successors;
  });
  graph.prepare?.(possible.flatMap((members) => [...edgesAmong(members, () => true).values()].flat()));
  for (const candidates of possible) narrow(candidates, topStep);
  return cycles.sort((a, b) => a.step - b.step);
}
