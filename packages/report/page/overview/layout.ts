import type { ViewEdge } from '../../src/html/data';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
  /** Its index in `Layout.lines`. */
  line: number;
}

/** Where a drawing may go, to the right of the bands' names. */
export interface Room {
  left: number;
  right: number;
  height: number;
}

export interface Layout {
  /** `graph` shows the dependencies. `tiles` is for a workspace too large for that, and shows only faults. */
  style: 'graph' | 'tiles';
  /** By node, but for those folded away. */
  boxes: Map<number, Box>;
  /** Top first, each with its nodes from left to right. */
  lines: number[][];
  bands: BandArea[];
  /** The edges to draw while nothing is selected. */
  edges: ViewEdge[];
  /** For an edge that was laid out, where it crosses each line between its ends, top first. */
  lanes: Map<ViewEdge, number[]>;
}

export interface BandArea {
  top: number;
  height: number;
  /** The button that unfolds the band, or folds it again when nothing is `hidden`. */
  fold?: { x: number; y: number; hidden: number[] };
}

export const BAND_GAP = 6;

export function centreOf({ x, width }: Box): number {
  return x + width / 2;
}

export function bottomOf(bands: BandArea[]): number {
  const last = bands.at(-1);
  return last ? last.top + last.height : 0;
}

/** The node that an arrow key leads to. */
export function neighbourOf({ boxes, lines }: Layout, node: number, key: string): number | undefined {
  const box = boxes.get(node)!;
  if (key === 'ArrowLeft' || key === 'ArrowRight') {
    const order = lines.flat();
    return order[order.indexOf(node) + (key === 'ArrowLeft' ? -1 : 1)];
  }
  if (key !== 'ArrowUp' && key !== 'ArrowDown') return undefined;
  const distance = (other: number): number => Math.abs(centreOf(boxes.get(other)!) - centreOf(box));
  return lines[box.line + (key === 'ArrowUp' ? -1 : 1)]?.toSorted((a, b) => distance(a) - distance(b))[0];
}
