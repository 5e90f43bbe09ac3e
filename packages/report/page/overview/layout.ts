// Layered-graph libraries choose each node's rank and never wrap one. Here the ranks are given, and one may hold
// hundreds of projects, so the bands are laid out as lines of text are.
import type { View } from '../../src/html/data';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
  /** Its index in `Layout.lines`. */
  line: number;
}

export interface Layout {
  /** By node. */
  boxes: Box[];
  /** Top first, each with its nodes from left to right. */
  lines: number[][];
  bands: { top: number; height: number }[];
  left: number;
  right: number;
  height: number;
}

const SPACING = {
  roomy: { height: 32, gap: 26, wrap: 30, row: 38, pad: 22 },
  medium: { height: 26, gap: 14, wrap: 14, row: 26, pad: 14 },
  dense: { height: 20, gap: 4, wrap: 4, row: 12, pad: 10 },
};

export type Density = keyof typeof SPACING;

const LEAST_BAND = 56;
const BAND_GAP = 6;
const SWEEPS = 8;

export function densityOf({ nodes }: View): Density {
  return nodes.length <= 30 ? 'roomy' : nodes.length <= 120 ? 'medium' : 'dense';
}

/** Places boxes of the given widths between `left` and `right`. A short picture is stretched towards `room`. */
export function layOut(view: View, widths: number[], left: number, right: number, room: number): Layout {
  const density = densityOf(view);
  const spacing = SPACING[density];
  const boxes = widths.map((width): Box => ({ x: 0, y: 0, width, height: spacing.height, line: 0 }));
  const lines: number[][] = [];
  let used = Infinity;
  for (const [index, { band, row }] of view.nodes.entries()) {
    const previous = view.nodes[index - 1];
    if (previous?.band !== band || previous.row !== row || used + widths[index]! > right - left) {
      lines.push([]);
      used = 0;
    }
    lines.at(-1)!.push(index);
    boxes[index]!.line = lines.length - 1;
    used += widths[index]! + spacing.gap;
  }

  const stack = (extra: number): Layout['bands'] => {
    const bands: Layout['bands'] = [];
    for (const [band] of view.bands.entries()) {
      const top = band === 0 ? 0 : bands[band - 1]!.top + bands[band - 1]!.height + BAND_GAP;
      const own = lines.filter(([first]) => view.nodes[first!]!.band === band);
      const pad = Math.max(spacing.pad + extra, own.length === 1 ? (LEAST_BAND - spacing.height) / 2 : 0);
      let y = top + pad;
      for (const [index, line] of own.entries()) {
        const isWrapped = view.nodes[line[0]!]!.row === view.nodes[own[index - 1]?.[0] ?? 0]!.row;
        if (index > 0) y += isWrapped ? spacing.wrap : spacing.row + extra;
        for (const node of line) boxes[node]!.y = y;
        y += spacing.height;
      }
      bands.push({ top, height: y + pad - top });
    }
    return bands;
  };
  const heightOf = (bands: Layout['bands']): number => (bands.at(-1)?.top ?? 0) + (bands.at(-1)?.height ?? 0);
  const spare = Math.floor((room - heightOf(stack(0))) / (lines.length + view.bands.length));
  const bands = stack(Math.max(density === 'roomy' ? -8 : 0, Math.min(24, spare)));

  const layout = { boxes, lines, bands, left, right, height: heightOf(bands) };
  if (density === 'dense') for (const line of lines) pack(line, () => left, layout, spacing.gap);
  else untangle(view, layout, spacing.gap);
  return layout;
}

export function centreOf({ x, width }: Box): number {
  return x + width / 2;
}

/** Moves each box towards its neighbours, sweeping down and up. */
function untangle(view: View, layout: Layout, leastGap: number): void {
  const { boxes, lines, left, right } = layout;
  const neighbours = boxes.map((): number[] => []);
  for (const { from, to, implied, fault } of view.edges) {
    if (implied && !fault) continue;
    neighbours[from]!.push(to);
    neighbours[to]!.push(from);
  }
  const middle = (left + right) / 2;
  const gapIn = (line: number[]): number => {
    const free = right - left - line.reduce((sum, node) => sum + boxes[node]!.width, 0);
    return Math.max(leastGap, Math.min(leastGap * 4, (0.8 * free) / line.length));
  };
  for (const line of lines) pack(line, () => middle, layout, gapIn(line));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const line of sweep % 2 === 0 ? lines : lines.toReversed()) {
      // The middle counts as one more neighbour, or the whole picture would drift.
      const pull = (node: number): number =>
        neighbours[node]!.reduce((sum, other) => sum + centreOf(boxes[other]!), middle / 4) /
        (neighbours[node]!.length + 1 / 4);
      const wanted = new Map(line.map((node) => [node, pull(node)]));
      line.sort((a, b) => wanted.get(a)! - wanted.get(b)!);
      pack(line, (node) => wanted.get(node)!, layout, gapIn(line));
    }
  }
}

/** Puts a line's boxes as near their wanted centres as their order allows. Boxes that collide move as one run. */
function pack(line: number[], wanted: (node: number) => number, { boxes, left, right }: Layout, gap: number): void {
  const runs: { nodes: number[]; width: number; startSum: number }[] = [];
  const startOf = ({ nodes, width, startSum }: (typeof runs)[number]): number =>
    Math.max(left, Math.min(right + gap - width, startSum / nodes.length));
  for (const node of line) {
    const { width } = boxes[node]!;
    let run = { nodes: [node], width: width + gap, startSum: wanted(node) - width / 2 };
    for (let last = runs.at(-1); last && startOf(last) + last.width > startOf(run); last = runs.at(-1)) {
      runs.pop();
      const startSum = last.startSum + run.startSum - last.width * run.nodes.length;
      run = { nodes: [...last.nodes, ...run.nodes], width: last.width + run.width, startSum };
    }
    runs.push(run);
  }
  for (const run of runs) {
    let x = startOf(run);
    for (const node of run.nodes) {
      boxes[node]!.x = Math.round(x);
      x += boxes[node]!.width + gap;
    }
  }
}
