import { cyclicGroups, groupBy } from '@nx-strata/model';

export interface Arc<Node> {
  from: Node;
  to: Node;
  weight: number;
}

/** The exact search takes 2^n steps for n nodes. */
const EXACT_NODES = 10;
/** Arc visits that may go into putting back cuts that are not needed. */
const RESTORE_BUDGET = 200_000;

/** The arcs to cut so that no cycle is left, lightest first. Their weight is the least possible in small groups. */
export function feedbackArcs<Node, A extends Arc<Node>>(arcs: readonly A[]): A[] {
  const leaving = groupBy(arcs, ({ from }) => from);
  const cut: A[] = [];
  for (const group of cyclicGroups([...leaving.keys()], (node) => leaving.get(node)!.map(({ to }) => to))) {
    const ids = new Map(group.map((node, id) => [node, id]));
    const inner = group.flatMap((node, from) =>
      leaving
        .get(node)!
        .flatMap((arc) => (ids.has(arc.to) ? { from, to: ids.get(arc.to)!, weight: arc.weight, arc } : [])),
    );
    const proper = inner.filter(({ from, to }) => from !== to);
    const rank = (group.length <= EXACT_NODES ? bestOrder : goodOrder)(group.length, proper);
    const backward = inner.filter(({ from, to }) => rank[from]! >= rank[to]!);
    const forward = inner.filter(({ from, to }) => rank[from]! < rank[to]!);
    for (const { arc } of stillNeeded(group.length, forward, backward)) cut.push(arc);
  }
  return cut.sort((a, b) => a.weight - b.weight);
}

/** Each node's place in the order whose backward arcs weigh least, by dynamic programming over subsets. */
function bestOrder(count: number, arcs: Arc<number>[]): number[] {
  const leaving = groupBy(arcs, ({ from }) => from);
  const cost = new Float64Array(1 << count).fill(Infinity, 1);
  const last = new Int8Array(1 << count);
  for (let placed = 0; placed < cost.length; placed++) {
    for (let node = 0; node < count; node++) {
      const next = placed | (1 << node);
      if (next === placed) continue;
      let total = cost[placed]!;
      for (const { to, weight } of leaving.get(node) ?? []) if (placed & (1 << to)) total += weight;
      if (total >= cost[next]!) continue;
      cost[next] = total;
      last[next] = node;
    }
  }
  const rank: number[] = [];
  for (let placed = cost.length - 1, at = count; placed > 0; placed ^= 1 << last[placed]!) rank[last[placed]!] = at--;
  return rank;
}

/**
 * The greedy order of Eades, Lin and Smyth: sinks go last, sources go first, and otherwise a node
 * whose outgoing weight most exceeds its incoming. That node is picked from a list which is sorted
 * again only every so often, so that a huge group costs little more than sorting it.
 */
function goodOrder(count: number, arcs: Arc<number>[]): number[] {
  const nodes = Array.from({ length: count }, (_, id) => ({ id, ins: 0, outs: 0, lead: 0, arcs: [] as Arc<number>[] }));
  const tally = (arc: Arc<number>, sign: number): void => {
    nodes[arc.from]!.outs += sign;
    nodes[arc.from]!.lead += sign * arc.weight;
    nodes[arc.to]!.ins += sign;
    nodes[arc.to]!.lead -= sign * arc.weight;
  };
  for (const arc of arcs) {
    tally(arc, 1);
    nodes[arc.from]!.arcs.push(arc);
    nodes[arc.to]!.arcs.push(arc);
  }
  const rank: number[] = new Array<number>(count).fill(-1);
  let [first, last] = [0, count - 1];
  const place = (start: number): void => {
    for (const ready = [start]; ready.length > 0;) {
      const node = nodes[ready.pop()!]!;
      if (rank[node.id]! >= 0) continue;
      rank[node.id] = node.outs === 0 ? last-- : first++;
      for (const arc of node.arcs) {
        const other = nodes[arc.from === node.id ? arc.to : arc.from]!;
        if (rank[other.id]! >= 0) continue;
        tally(arc, -1);
        if (other.ins === 0 || other.outs === 0) ready.push(other.id);
      }
    }
  };
  for (let open = nodes.slice(); open.length > 0; open = open.filter(({ id }) => rank[id]! < 0)) {
    open.sort((a, b) => b.lead - a.lead || a.id - b.id);
    for (const { id } of open.slice(0, 1 + (open.length >> 4))) place(id);
  }
  return rank;
}

/** Puts back, heaviest first, each cut arc that closes no cycle after all. */
function stillNeeded<A extends Arc<number>>(count: number, kept: A[], cut: A[]): A[] {
  const next = Array.from({ length: count }, (): number[] => []);
  for (const { from, to } of kept) next[from]!.push(to);
  const seenBy = new Int32Array(count).fill(-1);
  let budget = RESTORE_BUDGET;
  return cut
    .toSorted((a, b) => b.weight - a.weight)
    .filter(({ from, to }, search) => {
      for (const open = [to]; open.length > 0;) {
        const node = open.pop()!;
        if (node === from || --budget < 0) return true;
        if (seenBy[node] === search) continue;
        seenBy[node] = search;
        for (const other of next[node]!) open.push(other);
      }
      next[from]!.push(to);
      return false;
    });
}
