import type { ViewEdge } from '../../src/html/data';
import { addTo } from '../report';
import { type Box, centreOf, type Layout } from './layout';

export interface Point {
  x: number;
  y: number;
}

export interface Route {
  edge: ViewEdge;
  /** From its source to its target. */
  points: Point[];
}

const CLEARANCE = 8;
const PORT_GAP = 30;
const HOP = 8;
const ARROW = 7;

/** In a graph, edges pass between the boxes on their way, so that none seems to start or end at one. */
export function routesOf(edges: ViewEdge[], layout: Layout): Route[] {
  const { boxes, lines, lanes, style } = layout;
  const sides = new Map<string, { box: Box; port: Point; next: Point }[]>();
  const attach = (side: string, box: Box, port: Point, next: Point): void =>
    addTo(sides, side, { box, port, next: { ...next } });
  const routes = edges.map((edge): Route => {
    const [source, target] = [boxes.get(edge.from)!, boxes.get(edge.to)!];
    const step = Math.sign(target.line - source.line);
    const start = { x: centreOf(source), y: source.y + (step > 0 ? source.height : 0) };
    const end = { x: centreOf(target), y: target.y + (step < 0 ? target.height + ARROW : -ARROW) };
    const points = [start];
    // Along one line, an edge hops over the boxes between its ends.
    if (step === 0) points.push({ x: start.x, y: end.y - HOP }, { x: end.x, y: end.y - HOP });
    for (let line = source.line + step; style === 'graph' && line !== target.line; line += step) {
      const row = lines[line]!.map((node) => boxes.get(node)!);
      const [{ y, height }, last] = [row[0]!, points.at(-1)!];
      const straight = last.x + ((end.x - last.x) * (y + height / 2 - last.y)) / (end.y - last.y);
      const x = lanes.get(edge)?.[line - Math.min(source.line, target.line) - 1] ?? freeNear(straight, row);
      points.push({ x, y: step > 0 ? y : y + height }, { x, y: step > 0 ? y + height : y });
    }
    points.push(end);
    attach(`${edge.from} ${step > 0}`, source, start, step === 0 ? end : points[1]!);
    attach(`${edge.to} ${step < 0}`, target, end, step === 0 ? start : points.at(-2)!);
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

function freeNear(x: number, row: Box[]): number {
  const box = row.find((other) => x > other.x - CLEARANCE && x < other.x + other.width + CLEARANCE);
  if (!box) return x;
  return x < centreOf(box) ? box.x - CLEARANCE : box.x + box.width + CLEARANCE;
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
