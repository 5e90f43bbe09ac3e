import { cyclicGroups } from '@nx-strata/model';
import fc from 'fast-check';
import { feedbackArcs } from './feedback-arcs';

const arcsAmong = (nodes, maxLength) =>
  fc.array(fc.record({ from: fc.nat(nodes - 1), to: fc.nat(nodes - 1), weight: fc.integer({ min: 1, max: 9 }) }), {
    maxLength,
    size: 'max',
  });
const isAcyclic = (arcs) =>
  cyclicGroups([...new Set(arcs.map(({ from }) => from))], (node) =>
    arcs.filter(({ from }) => from === node).map(({ to }) => to),
  ).length === 0;
const without = (arcs, cut) => arcs.filter((arc) => !cut.includes(arc));
const weightOf = (arcs) => arcs.reduce((sum, { weight }) => sum + weight, 0);

it('finds the lightest cut of a small graph', () => {
  fc.assert(
    fc.property(arcsAmong(5, 8), (arcs) => {
      const subsets = Array.from({ length: 2 ** arcs.length }, (_, bits) => arcs.filter((_, at) => bits & (1 << at)));
      const least = Math.min(...subsets.filter((cut) => isAcyclic(without(arcs, cut))).map(weightOf));
      const cut = feedbackArcs(arcs);
      expect(isAcyclic(without(arcs, cut))).toBe(true);
      expect(weightOf(cut)).toBe(least);
    }),
    { seed: 1, numRuns: 60 },
  );
});

it('leaves a larger graph no cycle, and cuts no arc that it need not', () => {
  fc.assert(
    fc.property(arcsAmong(25, 90), (arcs) => {
      const cut = feedbackArcs(arcs);
      const kept = without(arcs, cut);
      expect(isAcyclic(kept)).toBe(true);
      expect(cut.filter((arc) => isAcyclic([...kept, arc]))).toEqual([]);
    }),
    { seed: 1, numRuns: 40 },
  );
});

it('cuts a ring of 20,000 once', () => {
  const ring = Array.from({ length: 20_000 }, (_, from) => ({
    from,
    to: (from + 1) % 20_000,
    weight: from === 777 ? 1 : 5,
  }));
  expect(feedbackArcs(ring)).toEqual([ring[777]]);
});
