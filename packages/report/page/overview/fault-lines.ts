import type { View, ViewEdge } from '../../src/html/data';
import { type Box, centreOf, type Room } from './layout';

const LEAST_GAP = 5;
const SWEEPS = 4;

/** Each end of an edge, with a level that is above that of every end that it is joined to lower in its band. */
export function tiersOf({ nodes }: View, edges: ViewEdge[]): Map<number, number> {
  const tiers = new Map(edges.flatMap(({ from, to }) => [from, to].map((node) => [node, 0])));
  const pairs = edges.map(({ from, to }) => [Math.min(from, to), Math.max(from, to)] as const);
  for (const [upper, lower] of pairs.sort(([a], [b]) => b - a)) {
    if (nodes[upper]!.band === nodes[lower]!.band) tiers.set(upper, Math.max(tiers.get(upper)!, tiers.get(lower)! + 1));
  }
  return tiers;
}

/** Whether more of a band's edges leave it downwards than upwards. Their ends then go under its other tiles. */
export function facesDown({ nodes }: View, edges: ViewEdge[], band: number): boolean {
  const spans = edges.map(({ from, to }) => [nodes[from]!.band, nodes[to]!.band]).filter((ends) => ends.includes(band));
  return spans.reduce((sum, [a, b]) => sum + Math.sign(a! + b! - 2 * band), 0) > 0;
}

/** Spreads the lines of ends over the width, each in the order of what it is joined to, so that few arrows cross. */
export function spread(lines: number[][], boxes: Map<number, Box>, edges: ViewEdge[], { left, right }: Room): void {
  const justify = (line: number[]): void => {
    const free = right - left - line.reduce((sum, node) => sum + boxes.get(node)!.width, 0);
    const gap = Math.max(LEAST_GAP, free / line.length);
    let x = left + Math.max(0, (free - gap * (line.length - 1)) / 2);
    for (const box of line.map((node) => boxes.get(node)!)) {
      box.x = Math.round(x);
      x += box.width + gap;
    }
  };
  const pull = (node: number): number => {
    const others = edges.flatMap(({ from, to }) => (from === node ? to : to === node ? from : []));
    return others.reduce((sum, other) => sum + centreOf(boxes.get(other)!), 0) / others.length;
  };
  lines.forEach(justify);
  for (let sweep = 0; sweep < SWEEPS; sweep++)
    for (const line of lines) justify(line.sort((a, b) => pull(a) - pull(b)));
}
