import { Graph, layout } from '@dagrejs/dagre';
import { edgeLabel, type Picture, type PictureEdge } from '../../src/architecture/picture';
import { classes, h, svg, textWidth } from '../dom';
import { icon } from '../icons';
import { count } from '../report';

interface Point {
  x: number;
  y: number;
}

const NODE_HEIGHT = 30;
const LABEL_HEIGHT = 18;
const ARROW = 8;

/** A cycle, or what a fix leaves of it. */
export function figureOf({ nodes, edges, omitted }: Picture, caption: string): HTMLElement {
  const graph = new Graph({ multigraph: true });
  graph.setGraph({ rankdir: 'TB', nodesep: 36, edgesep: 40, ranksep: 48, marginx: 10, marginy: 10 });
  const names = nodes.map(({ name, added }) => (added ? `+ ${name}` : name));
  names.forEach((name, index) =>
    graph.setNode(String(index), { width: textWidth(name, 12.5) + 28, height: NODE_HEIGHT }),
  );
  // A cut is laid out backwards, so that it is the edge that points up and the rest keep their places afterwards.
  const isTurned = ({ role }: PictureEdge): boolean => role === 'cut';
  for (const [index, edge] of edges.entries()) {
    const text = edgeLabel(edge);
    const label = text
      ? { width: textWidth(text, 11) + (edge.role === 'cut' ? 32 : 10), height: LABEL_HEIGHT, labelpos: 'c' }
      : {};
    const [v, w] = isTurned(edge) ? [edge.to, edge.from] : [edge.from, edge.to];
    graph.setEdge({ v: String(v), w: String(w), name: String(index) }, label);
  }
  layout(graph);

  const drawnEdges = graph.edges().map((id) => {
    const edge = edges[Number(id.name)]!;
    const { points, x, y, width } = graph.edge(id) as Point & { points: Point[]; width: number };
    const text = edgeLabel(edge);
    return svg(
      'g',
      { class: classes('edge', edge.role, edge.kind !== 'runtime' && 'weak') },
      arrow(isTurned(edge) ? points.toReversed() : points),
      text &&
        svg(
          'g',
          { class: 'label' },
          svg('rect', { x: x - width / 2, y: y - LABEL_HEIGHT / 2, width, height: LABEL_HEIGHT, rx: LABEL_HEIGHT / 2 }),
          edge.role === 'cut' && icon('cut', { x: x - width / 2 + 7, y: y - 6, size: 12 }),
          svg('text', { x: x + (edge.role === 'cut' ? 7 : 0), y }, text),
        ),
    );
  });
  const drawnNodes = nodes.map(({ name, path, added }, index) => {
    const { x, y, width } = graph.node(String(index)) as Point & { width: number };
    return svg(
      'g',
      { class: classes('node', added && 'added') },
      svg('title', {}, path ?? name),
      svg('rect', { x: x - width / 2, y: y - NODE_HEIGHT / 2, width, height: NODE_HEIGHT, rx: 7 }),
      svg('text', { x, y }, names[index]),
    );
  });
  const { width, height } = graph.graph() as { width: number; height: number };
  const spoken = edges.map(
    (edge) => `${names[edge.from]} imports ${names[edge.to]}${edge.role === 'cut' ? ' (cut)' : ''}`,
  );
  return h(
    'figure',
    { class: 'picture' },
    h('figcaption', {}, caption, omitted > 0 && h('small', {}, `${count(omitted, 'more member')} not drawn`)),
    svg(
      'svg',
      { width, viewBox: `0 0 ${width} ${height}`, role: 'img', 'aria-label': spoken.join('. ') },
      drawnEdges,
      drawnNodes,
    ),
  );
}

/** A smooth line through the points, ending in an arrowhead. */
function arrow(points: Point[]): SVGElement[] {
  const [before, tip] = points.slice(-2) as [Point, Point];
  const angle = Math.atan2(tip.y - before.y, tip.x - before.x);
  const end = { x: tip.x - ARROW * Math.cos(angle), y: tip.y - ARROW * Math.sin(angle) };
  const bends = points.slice(1, -1).map(({ x, y }, index, all) => {
    const next = all[index + 1];
    return `Q${x} ${y} ${next ? `${(x + next.x) / 2} ${(y + next.y) / 2}` : `${end.x} ${end.y}`}`;
  });
  const transform = `translate(${tip.x} ${tip.y}) rotate(${(angle * 180) / Math.PI})`;
  return [
    svg('path', { class: 'line', d: `M${points[0]!.x} ${points[0]!.y}${bends.join('')}L${end.x} ${end.y}` }),
    svg('path', { class: 'head', d: `M0 0l${-ARROW} -4v8z`, transform }),
  ];
}
