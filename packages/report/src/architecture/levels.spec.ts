import { cyclicGroups } from '@nx-strata/model';
import fc from 'fast-check';
import type { Link, Part } from './architecture';
import { levelsOf } from './levels';

const SIZE = 40;
const node = fc.nat(SIZE - 1);
const graphs = fc.uniqueArray(fc.tuple(node, node, fc.nat(4)), {
  selector: ([from, to]) => from * SIZE + to,
  maxLength: 90,
  size: 'max',
});

function arranged(edges: [number, number, number][]) {
  const parts = [...Array(SIZE).keys()].map((index) => ({ id: `p${index}`, project: {} }) as Part);
  const links = edges
    .filter(([from, to]) => from !== to)
    .map(([from, to, step]) => ({ from: parts[from], to: parts[to], step, imports: [] }) as unknown as Link);
  const { order, levelOf, implied } = levelsOf({ parts, links });
  const down = links.filter(({ from, to }) => order.indexOf(from) < order.indexOf(to));
  return { parts, links, levelOf, implied, down };
}

const targetsIn = (links: Link[]) => (part: Part) => links.filter(({ from }) => from === part).map(({ to }) => to);

function reached(start: Part, links: Link[]) {
  const seen = new Set([start]);
  for (const part of seen) for (const next of targetsIn(links)(part)) seen.add(next);
  return seen;
}

describe('levels', () => {
  it('turn a link upwards only if it closes a cycle of links at least as strong', () => {
    const property = fc.property(graphs, (edges) => {
      const { parts, links, down, levelOf } = arranged(edges);
      for (const link of links) {
        expect(levelOf.get(link.from).depth).not.toBe(levelOf.get(link.to).depth);
        if (down.includes(link)) continue;
        const groups = cyclicGroups(parts, targetsIn(links.filter(({ step }) => step <= link.step)));
        expect(groups.some((group) => group.includes(link.from) && group.includes(link.to))).toBe(true);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it('call a link implied exactly when another way down leads to its target', () => {
    const property = fc.property(graphs, (edges) => {
      const { down, implied } = arranged(edges);
      const repeated = down.filter((link) =>
        reached(
          link.from,
          down.filter((other) => other !== link),
        ).has(link.to),
      );
      expect(down.filter((link) => implied.has(link))).toEqual(repeated);
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  });
});
