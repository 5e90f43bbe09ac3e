import type { View, ViewEdge } from '../../src/html/data';
import { classes, svg, textWidth } from '../dom';
import { icon } from '../icons';
import { faultText, toneOf, weightText } from '../report';
import { selectEdge } from '../selection';
import { go } from '../state';
import { type Box, type Layout } from './layout';
import { arrowheadOf, labelSpots, pathOf, type Route, routesOf } from './routes';

/** Past these many faults, they are drawn thinner and labelled by their sign alone. */
const FEW_FAULTS = { graph: 8, tiles: 3 };
const LABEL_HEIGHT = 20;

type Area = Omit<Box, 'line'>;

export function drawEdges(view: View, layout: Layout, edges: ViewEdge[], focused: boolean): SVGElement[] {
  const weight = ({ fault, cyclic }: ViewEdge): number => (fault ? 2 : cyclic ? 1 : 0);
  const sorted = edges
    .filter(({ from, to }) => layout.boxes.has(from) && layout.boxes.has(to))
    .sort((a, b) => weight(a) - weight(b));
  const routes = routesOf(sorted, layout);
  const isCrowded = edges.filter(({ fault }) => fault).length > FEW_FAULTS[layout.style];
  const taken: Area[] = [...layout.boxes.values()];
  const drawn = routes.map((route) => {
    const { edge } = route;
    const { fault, cyclic, kind, findings, federated } = edge;
    const style = classes(
      'edge',
      (fault || cyclic) && toneOf(findings),
      fault ? 'fault' : cyclic ? 'cyclic' : focused && 'focused',
      isCrowded && 'crowded',
      (kind !== 'runtime' || federated) && 'weak',
    );
    const group = (...children: SVGElement[]): SVGElement =>
      svg(
        'g',
        { class: style, click: () => go(selectEdge(view, edge)) },
        svg('title', {}, `${view.nodes[edge.from]!.id} → ${view.nodes[edge.to]!.id}: ${weightText(edge)}`),
        children,
      );
    const d = pathOf(route);
    const line = group(
      svg('path', { class: 'reach', d }),
      svg('path', { class: 'line', d }),
      svg('path', { class: 'head', d: arrowheadOf(route) }),
    );
    const label = fault && ((!isCrowded && labelFor(route, faultText(edge), taken)) || labelFor(route, '', taken));
    return { line, label: label && group(label) };
  });
  return [...drawn.map(({ line }) => line), ...drawn.flatMap(({ label }) => label || [])];
}

/** Nothing when it would cover a box or another label wherever it went. */
function labelFor(route: Route, text: string, taken: Area[]): SVGElement | undefined {
  const width = LABEL_HEIGHT + (text ? textWidth(text, 11, 600) + 8 : 0);
  // The other edge of a short cycle runs just to the left, and must stay in view.
  const before = route.edge.fault === 'cycle' ? LABEL_HEIGHT / 2 : width / 2;
  const area = labelSpots(route)
    .map(({ x, y }) => ({ x: x - before, y: y - LABEL_HEIGHT / 2, width, height: LABEL_HEIGHT }))
    .find((spot) => !taken.some((other) => overlaps(spot, other)));
  if (!area) return undefined;
  taken.push(area);
  return svg(
    'g',
    { class: 'label' },
    svg('rect', { ...area, rx: LABEL_HEIGHT / 2 }),
    icon(route.edge.fault!, { x: area.x + 4, y: area.y + 4, size: 12 }),
    svg('text', { x: area.x + 19, y: area.y + 14 }, text),
  );
}

function overlaps(a: Area, b: Area): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}
