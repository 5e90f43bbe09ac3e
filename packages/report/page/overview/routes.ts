import type { ViewEdge } from '../../src/html/data';
import { type Box, centreOf, type Layout } from './layout';

export interface Point {
  x: number;
  y: number;
}

export interface Route {
  edge: ViewEdge;
  /** From its source to its target. Every second stretch crosses a line of boxes, straight up or down. */
  points: Point[];
}

const CLEARANCE = 7;
const PORT_GAP = 22;
export const ARROW = 7;

/** With `avoid`, edges pass between the boxes on their way, so that none seems to start or end at one. */
export function routesOf(edges: ViewEdge[], layout: Layout, avoid: boolean): Route[] {
  const { boxes, lines } = layout;
  const sides = new Map<string, { box: Box; port: Point; next: Point }[]>();
  const routes = edges.map((edge): Route => {
    const [source, target] = [boxes[edge.from]!, boxes[edge.to]!];
    const step = target.line > source.line ? 1 : -1;
    const start = { x: centreOf(source), y: source.y + (step > 0 ? source.height : 0) };
    const end = {
      x: centreOf(target),
      y: target.y + (step > 0 || target.line === source.line ? -ARROW : target.height + ARROW),
    };
    const points = [start];
    for (let line = source.line + step; avoid && (target.line - line) * step > 0; line += step) {
      const { y, height } = boxes[lines[line]![0]!]!;
      const last = points.at(-1)!;
      const x = freeNear(
        last.x + ((end.x - last.x) * (y + height / 2 - last.y)) / (end.y - last.y),
        lines[line]!,
        layout,
        edge,
      );
      points.push({ x, y: step > 0 ? y : y + height }, { x, y: step > 0 ? y + height : y });
    }
    points.push(end);
    const attach = (key: string, box: Box, port: Point, next: Point): void =>
      void (sides.get(key) ?? sides.set(key, []).get(key)!).push({ box, port, next: { ...next } });
    attach(`${edge.from} ${step}`, source, start, points[1]!);
    attach(`${edge.to} ${-step}`, target, end, points.at(-2)!);
    return { edge, points };
  });
  // The edges on one side of a box fan out in the order in which they leave.
  for (const ports of sides.values()) {
    ports.sort((a, b) => a.next.x - b.next.x);
    for (const [index, { box, port }] of ports.entries())
      port.x += (index - (ports.length - 1) / 2) * Math.min(PORT_GAP, (box.width - 12) / ports.length);
  }
  return routes;
}

function freeNear(x: number, line: number[], { boxes }: Layout, { fault }: ViewEdge): number {
  // A fault keeps a lane of its own where there is room, as it often runs beside the edge that it opposes.
  const margin = fault ? 3 * CLEARANCE : CLEARANCE;
  const index = line.findIndex(
    (node) => x > boxes[node]!.x - margin && x < boxes[node]!.x + boxes[node]!.width + margin,
  );
  if (index < 0) return x;
  const box = boxes[line[index]!]!;
  const [before, after] = [boxes[line[index - 1] ?? -1], boxes[line[index + 1] ?? -1]];
  return x < centreOf(box)
    ? box.x - Math.min(margin, before ? (box.x - before.x - before.width) / 2 : margin)
    : box.x + box.width + Math.min(margin, after ? (after.x - box.x - box.width) / 2 : margin);
}

export function pathOf({ points }: Route): string {
  const stretches = points.slice(1).map(({ x, y }, index) => {
    const last = points[index]!;
    const bend = (last.y + y) / 2;
    return `C${last.x} ${bend} ${x} ${bend} ${x} ${y}`;
  });
  return `M${points[0]!.x} ${points[0]!.y}${stretches.join('')}`;
}

export function arrowheadOf({ points }: Route): string {
  const { x, y } = points.at(-1)!;
  return `M${x - 4} ${y}h8l-4 ${y >= points.at(-2)!.y ? ARROW : -ARROW}z`;
}

/** Where a label may go, the middle of the route first. */
export function labelSpots({ points }: Route): Point[] {
  const spots = points
    .slice(1)
    .map(({ x, y }, index) => ({ x: (x + points[index]!.x) / 2, y: (y + points[index]!.y) / 2 }));
  const middle = (points[0]!.y + points.at(-1)!.y) / 2;
  return spots.sort((a, b) => Math.abs(a.y - middle) - Math.abs(b.y - middle));
}
