import { getOrAdd } from '@nx-strata/model';

export interface Step<Node> {
  from: Node;
  to: Node;
}

/**
 * The first `limit` of the shortest chains, of at least one step, from a start to a goal. There can
 * be exponentially many, so the search never looks past those that it returns.
 */
export function shortestChains<Node, Edge extends Step<Node>>(
  starts: readonly Node[],
  isGoal: (step: Edge) => boolean,
  stepsFrom: (node: Node) => readonly Edge[],
  limit: number,
): Edge[][] {
  // Every way into each node from the round before it. A start has none.
  const waysIn = new Map<Node, Edge[]>(starts.map((start) => [start, []]));
  let last: Edge[] = [];
  for (let frontier = starts; frontier.length > 0 && last.length === 0;) {
    const steps = frontier.flatMap(stepsFrom);
    const reached = new Map<Node, Edge[]>();
    for (const step of steps) if (!waysIn.has(step.to)) getOrAdd(reached, step.to, () => []).push(step);
    for (const [node, ways] of reached) waysIn.set(node, ways);
    last = steps.filter(isGoal);
    frontier = [...reached.keys()];
  }

  interface Tail {
    step: Edge;
    rest?: Tail;
  }
  const chains: Edge[][] = [];
  const open: Tail[] = last.map((step) => ({ step })).reverse();
  for (let tail = open.pop(); tail && chains.length < limit; tail = open.pop()) {
    const ways = waysIn.get(tail.step.from)!;
    for (const step of ways.toReversed()) open.push({ step, rest: tail });
    if (ways.length > 0) continue;
    const chain: Edge[] = [];
    for (let part: Tail | undefined = tail; part; part = part.rest) chain.push(part.step);
    chains.push(chain);
  }
  return chains;
}
