/**
 * The strongly connected groups among `nodes` that hold a cycle: two or more nodes, or one that
 * points at itself. Successors outside `nodes` are ignored. Groups and their members keep the order
 * of `nodes`. This is Tarjan's algorithm with its own stack, so depth is no concern.
 */
export function cyclicGroups<Node>(nodes: readonly Node[], successorsOf: (node: Node) => Iterable<Node>): Node[][] {
  const ids = new Map<Node, number>();
  nodes.forEach((node, id) => ids.set(node, id));
  const successors = nodes.map((node) => {
    const inside: number[] = [];
    for (const next of successorsOf(node)) {
      const id = ids.get(next);
      if (id !== undefined) inside.push(id);
    }
    return inside;
  });

  const DONE = nodes.length + 1;
  const order = new Int32Array(nodes.length);
  const low = new Int32Array(nodes.length);
  const cursor = new Int32Array(nodes.length);
  const open: number[] = [];
  const groups: number[][] = [];
  let visited = 0;
  for (let start = 0; start < nodes.length; start++) {
    if (order[start]) continue;
    const trail = [start];
    while (trail.length > 0) {
      const id = trail[trail.length - 1]!;
      if (!order[id]) {
        order[id] = low[id] = ++visited;
        open.push(id);
      }
      const next = successors[id]![cursor[id]!];
      if (next !== undefined) {
        // An unvisited successor is looked at again once it has been walked.
        if (!order[next]) trail.push(next);
        else {
          low[id] = Math.min(low[id]!, low[next]!);
          cursor[id]!++;
        }
        continue;
      }
      trail.pop();
      if (low[id] !== order[id]) continue;
      const group = open.splice(open.lastIndexOf(id));
      for (const member of group) low[member] = DONE;
      if (group.length > 1 || successors[id]!.includes(id)) groups.push(group.sort((a, b) => a - b));
    }
  }
  return groups.sort((a, b) => a[0]! - b[0]!).map((group) => group.map((id) => nodes[id]!));
}
