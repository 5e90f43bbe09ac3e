import { Graph, layout } from '@dagrejs/dagre';
import type { View, ViewEdge } from '../../src/html/data';
import { BAND_GAP, type BandArea, type Box, type Layout, type Room } from './layout';

const LIMITS = { nodes: 40, edges: 70, lines: 16 };
/** Up to this many, even the edges that a longer path repeats are drawn. */
const FEW_EDGES = 18;
const HEIGHT = 34;
const PITCH = { least: 66, most: 128 };
const MAX_STRETCH = 2.6;

/**
 * Bands and depths give each node its line, and dagre orders the lines and finds the edges a way between the nodes.
 * Nothing if the result would be too large to read.
 */
export function graphLayout(view: View, widths: number[], room: Room): Layout | undefined {
  const { nodes } = view;
  // A test or a declaration may point up without being a fault, and would only look like one.
  const isOutline = ({ from, to, implied, kind }: ViewEdge): boolean =>
    from < to ? !implied : kind !== 'test' && kind !== 'declared';
  const edges = view.edges.filter(
    (edge) => view.edges.length <= FEW_EDGES || isOutline(edge) || edge.fault || (edge.cyclic && nodes.length <= 12),
  );
  const lines: number[][] = [];
  const lineOf = nodes.map(({ band, row }, node) => {
    if (nodes[node - 1]?.band !== band || nodes[node - 1]?.row !== row) lines.push([]);
    lines.at(-1)!.push(node);
    return lines.length - 1;
  });
  if (nodes.length === 0 || nodes.length > LIMITS.nodes || edges.length > LIMITS.edges || lines.length > LIMITS.lines)
    return undefined;

  const graph = new Graph({ multigraph: true });
  graph.setGraph({ ranker: 'none', nodesep: 16, edgesep: 14 });
  // dagre keeps every second rank for the labels of edges.
  widths.forEach((width, node) => graph.setNode(String(node), { width, height: HEIGHT, rank: 2 * lineOf[node]! }));
  const idOf = ({ from, to }: ViewEdge): { v: string; w: string; name: string } => ({
    v: String(Math.min(from, to)),
    w: String(Math.max(from, to)),
    name: from < to ? 'down' : 'up',
  });
  const between = edges.filter(({ from, to }) => lineOf[from] !== lineOf[to]);
  for (const edge of between) graph.setEdge(idOf(edge), {});
  layout(graph);

  const { width } = graph.graph() as { width: number };
  const stretch = Math.min(MAX_STRETCH, Math.max(1, (0.85 * (room.right - room.left)) / width));
  if (width > room.right - room.left) return undefined;
  const placed = (x: number): number => Math.round((room.left + room.right) / 2 + (x - width / 2) * stretch);

  const pitch = Math.max(PITCH.least, Math.min(PITCH.most, Math.floor((room.height + BAND_GAP) / lines.length)));
  const boxes = new Map(
    widths.map((boxWidth, node): [number, Box] => {
      const [x, line] = [placed((graph.node(String(node)) as { x: number }).x) - boxWidth / 2, lineOf[node]!];
      return [node, { x, y: line * pitch + (pitch - BAND_GAP - HEIGHT) / 2, width: boxWidth, height: HEIGHT, line }];
    }),
  );
  const bands = view.bands.map((_, band): BandArea => {
    const own = lineOf.filter((_, node) => nodes[node]!.band === band);
    return { top: own[0]! * pitch, height: (own.at(-1)! - own[0]! + 1) * pitch - BAND_GAP };
  });
  const lanesOf = (edge: ViewEdge): number[] =>
    (graph.edge(idOf(edge)) as { points: { x: number }[] }).points
      .slice(1, -1)
      .flatMap(({ x }, index) => (index % 2 === 1 ? placed(x) : []));
  for (const line of lines) line.sort((a, b) => boxes.get(a)!.x - boxes.get(b)!.x);
  return { style: 'graph', boxes, lines, bands, edges, lanes: new Map(between.map((edge) => [edge, lanesOf(edge)])) };
}
