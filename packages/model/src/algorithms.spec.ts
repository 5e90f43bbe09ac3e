import fc from 'fast-check';
import { cyclesByStep, cyclicGroups, reachable, shortestPath } from '.';

const seeded = { seed: 20, numRuns: 300 };
const NODES = [0, 1, 2, 3, 4, 5, 6];
const graphs = fc.array(fc.record({ from: fc.nat(6), to: fc.nat(6), step: fc.nat(3) }), { maxLength: 16 });
const walkOf = (edges) => ({ from: (node) => edges.filter((edge) => edge.from === node), target: (edge) => edge.to });

/** Floyd and Warshall's distances, over at least one edge. */
function distances(edges) {
  const table = NODES.map((a) =>
    NODES.map((b) => (edges.some(({ from, to }) => from === a && to === b) ? 1 : Infinity)),
  );
  for (const k of NODES)
    for (const a of NODES) for (const b of NODES) table[a][b] = Math.min(table[a][b], table[a][k] + table[k][b]);
  return table;
}

function groupsByBruteForce(edges) {
  const table = distances(edges);
  const groups = NODES.map((a) => NODES.filter((b) => table[a][b] + table[b][a] < Infinity));
  return groups.filter((group, node) => group[0] === node);
}

test('groups are those of brute force', () => {
  fc.assert(
    fc.property(graphs, (edges) => {
      const successors = (node) =>
        walkOf(edges)
          .from(node)
          .map(({ to }) => to);
      expect(cyclicGroups(NODES, successors)).toEqual(groupsByBruteForce(edges));
    }),
    seeded,
  );
});

test('paths are connected and as short as brute force finds', () => {
  fc.assert(
    fc.property(graphs, fc.nat(6), fc.nat(6), (edges, start, goal) => {
      const path = shortestPath([start], (node) => node === goal, walkOf(edges));
      expect(path?.length ?? Infinity).toBe(distances(edges)[start][goal]);
      expect(reachable([start], walkOf(edges)).has(goal)).toBe(start === goal || path !== undefined);
      if (path) expect([start, ...path.map(({ to }) => to)]).toEqual([...path.map(({ from }) => from), goal]);
    }),
    seeded,
  );
});

test('each group appears once, at its first step, with a shortest cycle that needs that step', () => {
  fc.assert(
    fc.property(graphs, (edges) => {
      const upTo = (step) => edges.filter((edge) => edge.step <= step);
      const expected = new Map();
      for (const step of [3, 2, 1, 0])
        for (const group of groupsByBruteForce(upTo(step))) expected.set(group.join(), step);

      const cycles = cyclesByStep(NODES, { ...walkOf(edges), step: (edge) => edge.step }, 3);
      expect(cycles.map(({ members, step }) => [members.join(), step]).sort()).toEqual([...expected].sort());
      for (const { members, step, path } of cycles) {
        const table = distances(upTo(step));
        const openers = edges.filter((edge) => edge.step === step && members.includes(edge.from));
        const hops = path();
        expect(hops).toHaveLength(Math.min(...openers.map(({ from, to }) => (from === to ? 1 : 1 + table[to][from]))));
        expect(hops.map(({ to }) => to)).toEqual([...hops.slice(1), hops[0]].map(({ from }) => from));
        expect(hops[0].step).toBe(step);
      }
    }),
    seeded,
  );
});

test('a ring of 20,000 overflows no stack', () => {
  const nodes = Array.from({ length: 20_000 }, (_, node) => node);
  const edges = nodes.map((node) => [{ to: (node + 1) % nodes.length }]);
  const [cycle] = cyclesByStep(nodes, { from: (node) => edges[node], target: ({ to }) => to, step: () => 0 }, 3);
  expect(cycle.members).toHaveLength(20_000);
  expect(cycle.path()).toHaveLength(20_000);
});
