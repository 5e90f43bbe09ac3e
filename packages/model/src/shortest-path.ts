/** A directed graph, as the algorithms here walk it. */
export interface Edges<Node, Edge> {
  from(node: Node): Iterable<Edge>;
  /** Nothing for an edge that is not to be followed. */
  target(edge: Edge): Node | null | undefined;
}

/** The fewest edges, at least one, from a start to a goal. Ties go to the earlier start and edge. */
export function shortestPath<Node, Edge>(
  starts: Iterable<Node>,
  isGoal: (node: Node) => boolean,
  edges: Edges<Node, Edge>,
  maxLength = Infinity,
): Edge[] | undefined {
  const cameBy = new Map<Node, [Node, Edge] | undefined>();
  for (const start of starts) cameBy.set(start, undefined);
  let frontier = [...cameBy.keys()];
  for (let length = 1; length <= maxLength && frontier.length > 0; length++) {
    const reached: Node[] = [];
    for (const node of frontier) {
      for (const edge of edges.from(node)) {
        const next = edges.target(edge);
        if (next === undefined || next === null) continue;
        if (isGoal(next)) {
          const path = [edge];
          for (let step = cameBy.get(node); step; step = cameBy.get(step[0])) path.push(step[1]);
          return path.reverse();
        }
        if (cameBy.has(next)) continue;
        cameBy.set(next, [node, edge]);
        reached.push(next);
      }
    }
    frontier = reached;
  }
  return undefined;
}

/** Everything that the starts reach, themselves included. */
export function reachable<Node, Edge>(starts: Iterable<Node>, edges: Edges<Node, Edge>): Set<Node> {
  const seen = new Set(starts);
  for (const node of seen) {
    for (const edge of edges.from(node)) {
      const next = edges.target(edge);
      if (next !== undefined && next !== null) seen.add(next);
    }
  }
  return seen;
}

/** Edge visits after which the search for a still shorter cycle stops. It keeps a huge ring linear. */
const SEARCH_BUDGET = 2_000_000;

/**
 * A shortest cycle that leaves by one of the `openers`, each an edge with the node that it leaves.
 * It starts with that edge.
 */
export function shortestCycle<Node, Edge>(
  openers: ReadonlyMap<Node, readonly Edge[]>,
  edges: Edges<Node, Edge>,
): Edge[] | undefined {
  let best: Edge[] | undefined;
  let visits = 0;
  for (const [start, first] of openers) {
    const counted: Edges<Node, Edge> = {
      from: (node) => (node === start ? first : edges.from(node)),
      target: (edge) => (visits++, edges.target(edge)),
    };
    best = shortestPath([start], (node) => node === start, counted, (best?.length ?? Infinity) - 1) ?? best;
    if (best && (best.length === 1 || visits > SEARCH_BUDGET)) break;
  }
  return best;
}
