/**
 * The strongly connected groups among `nodes` that hold a cycle: two or more nodes, or one that
 * points at itself. Successors outside `nodes` are ignored. Groups and their members keep the order
 * of `nodes`.
 */
export function cyclicGroups<Node>(nodes: readonly Node[], successorsOf: (node: Node) => Iterable<Node>): Node[][] {
  const ids = new Map<Node, number>();
  nodes.forEach((node, id) => ids.set(node, id));
  const [starts, targets]: [number[], number[]] = [[0], []];
  nodes.forEach((node) => {
    for (const next of successorsOf(node)) {
      const id = ids.get(next);
      if (id !== undefined) targets.push(id);
    }
    starts.push(targets.length);
  });
  return groupsOfNumbers(starts, targets).map((group) => group.map((id) => nodes[id]!));
}

/**
 * The same for nodes that are numbered from 0. Node `n` leads to the `targets` from `starts[n]` up to
 * `starts[n + 1]`. This is Tarjan's algorithm with its own stack, so depth is no concern.
 */
export function groupsOfNumbers(starts: readonly number[], targets: readonly number[]): number[][] {
  const count = starts.length - 1;
  const DONE = count + 1;
  const order = new Int32Array(count);
  const low = new Int32Array(count);
  const cursor = new Int32Array(starts);
  const loops = new Uint8Array(count);
  const trail: number[] = [];
  const open: number[] = [];
  const groups: number[][] = [];
  let visited = 0;
  for (let start = 0; start < count; start++) {
    if (!order[start]) trail.push(start);
    while (trail.length > 0) {
      const id = trail[trail.length - 1]!;
      if (!order[id]) {
        order[id] = low[id] = ++visited;
        open.push(id);
      }
      let at = cursor[id]!;
      const end = starts[id + 1]!;
      for (; at < end && order[targets[at]!]; at++) {
        const next = targets[at]!;
        if (low[next]! < low[id]!) low[id] = low[next]!;
        else if (next === id) loops[id] = 1;
      }
      cursor[id] = at;
      // An unvisited successor is looked at again once it has been walked.
      if (at < end) trail.push(targets[at]!);
      else if (low[trail.pop()!] === order[id]) {
        const group: number[] = [];
        while (low[id] !== DONE) {
          const member = open.pop()!;
          low[member] = DONE;
          group.push(member);
        }
        if (group.length > 1 || loops[id]) groups.push(group.sort((a, b) => a - b));
      }
    }
  }
  return groups.sort((a, b) => a[0]! - b[0]!);
}
