import type { View, ViewEdge } from '../../src/html/data';
import { type Child, classes, fill, h, svg, textWidth } from '../dom';
import { icon } from '../icons';
import { count, shortNames, toneOf } from '../report';
import { nodesMatching, type Selection, selectionOf, selectNode } from '../selection';
import { currentState, go, NOTHING_SELECTED, type Screen } from '../state';
import { faultLegend, workbench } from '../workbench';
import { drawEdges } from './edges';
import { centreOf, densityOf, type Layout, layOut } from './layout';

const CHIPS = { roomy: { font: 13, pad: 30 }, medium: { font: 12, pad: 20 }, dense: { font: 11, pad: 14 } };
const LABELS_WIDTH = 140;
const LEAST_WIDTH = 620;
/** More lines than this hide what they are meant to show. */
const MAX_LINES = { faults: 200, sound: 160, focused: 70 };

/** The layers as bands, lowest at the bottom. */
export function overviewScreen(view: View): Screen {
  const density = densityOf(view);
  const { prefix, labels } = shortNames(view);
  const faults = view.edges.filter(({ fault }) => fault).sort((a, b) => b.findings.length - a.findings.length);
  const outline = view.edges.filter(
    ({ fault, implied, cyclic }) => !fault && (!implied || (cyclic && density === 'roomy')),
  );
  const hasOutline = density !== 'dense' && outline.length <= MAX_LINES.sound;
  const resting = [...faults.slice(0, MAX_LINES.faults), ...(hasOutline ? outline : [])];

  const lines = svg('svg', { class: 'lines', 'aria-hidden': true });
  const bands = h('div');
  const chips = view.nodes.map((_, node) => chipFor(view, node, labels[node]!));
  const canvas = h('div', { class: `canvas ${density}`, keydown: moveFocus }, bands, lines, chips);
  const scroller = h(
    'div',
    { class: 'drawing overview' },
    view.nodes.length > 0 ? canvas : h('p', { class: 'note' }, 'There are no projects or source files here.'),
  );
  const widths = view.nodes.map(({ microfrontend, findings }, node) => {
    const { font, pad } = CHIPS[density];
    const marks = (microfrontend ? 18 : 0) + (findings.length > 0 ? 14 + 7 * String(findings.length).length : 0);
    return Math.min(340, textWidth(labels[node]!, font) + pad + marks);
  });
  const hint = hasOutline
    ? 'Arrows that a longer path repeats are left out. Select a project to see all of its own.'
    : `${faults.length > MAX_LINES.faults ? `Only ${MAX_LINES.faults} of the faults are drawn. ` : faults.length > 0 ? 'Only faults are drawn. ' : ''}Select a project to see what it touches.`;
  const bench = workbench(view, h('span', { class: 'hint' }, hint), scroller, legendOf(view, prefix));
  let [layout, size, selection]: [Layout | undefined, string, Selection] = [undefined, '', undefined];

  function arrange(): void {
    const width = Math.max(LEAST_WIDTH, scroller.clientWidth - 32);
    layout = layOut(view, widths, LABELS_WIDTH, width - 24, scroller.clientHeight - 8);
    Object.assign(canvas.style, { width: `${width}px`, height: `${layout.height}px` });
    fill(
      bands,
      layout.bands.map((area, band) => bandFor(view, band, area)),
    );
    for (const [node, { x, y, width, height }] of layout.boxes.entries())
      chips[node]!.style.cssText = `left:${x}px;top:${y}px;width:${width}px;height:${height}px`;
  }

  function highlight(shown: Selection): void {
    const own = !shown
      ? undefined
      : 'node' in shown
        ? view.edges.filter(({ from, to }) => from === shown.node || to === shown.node)
        : shown.edges;
    const chosen = shown && 'node' in shown ? shown.node : undefined;
    const near = own
      ? new Set([chosen, ...own.flatMap(({ from, to }) => [from, to])])
      : nodesMatching(view, currentState().find);
    for (const [node, chip] of chips.entries()) {
      chip.classList.toggle('faded', near?.has(node) === false);
      chip.classList.toggle('near', near?.has(node) === true);
      chip.ariaPressed = String(selection !== undefined && 'node' in selection && selection.node === node);
    }
    const drawn: ViewEdge[] = !own ? resting : own.length > MAX_LINES.focused ? own.filter(({ fault }) => fault) : own;
    fill(lines, drawEdges(view, layout!, drawn, own !== undefined));
  }

  function moveFocus(event: KeyboardEvent): void {
    const node = chips.indexOf(event.target as HTMLButtonElement);
    const next = layout && node >= 0 ? neighbourOf(layout, node, event.key) : undefined;
    if (next === undefined) return;
    event.preventDefault();
    chips[next]!.focus();
  }

  for (const [node, chip] of chips.entries()) {
    // One stop for the Tab key, however many projects there are.
    chip.tabIndex = node === 0 ? 0 : -1;
    chip.addEventListener('focus', () => chips.forEach((other) => (other.tabIndex = other === chip ? 0 : -1)));
    if (density === 'dense') continue;
    chip.addEventListener('pointerenter', () => selection ?? highlight({ node }));
    chip.addEventListener('pointerleave', () => selection ?? highlight(undefined));
  }

  return {
    element: bench.element,
    update(state) {
      bench.update(state);
      if (size !== `${innerWidth} ${innerHeight}`) arrange();
      size = `${innerWidth} ${innerHeight}`;
      selection = selectionOf(view, state);
      highlight(selection);
      const [found] = nodesMatching(view, state.find) ?? [];
      const first = !selection ? found : 'node' in selection ? selection.node : selection.edges[0]!.from;
      if (first !== undefined) chips[first]!.scrollIntoView({ block: 'nearest' });
    },
  };
}

function chipFor(view: View, node: number, label: string): HTMLButtonElement {
  const { id, project, microfrontend, findings, band } = view.nodes[node]!;
  const spoken = [
    id,
    view.bands[band]!.name,
    microfrontend && 'microfrontend',
    findings.length > 0 && count(findings.length, 'finding'),
  ];
  return h(
    'button',
    {
      class: classes('chip', microfrontend && 'microfrontend', !project && 'loose'),
      title: id,
      'aria-label': spoken.filter(Boolean).join(', '),
      click: () => go(currentState().node === id ? NOTHING_SELECTED : selectNode(view, node)),
    },
    microfrontend && icon('microfrontend'),
    h('span', {}, label),
    findings.length > 0 && h('i', { class: `count ${toneOf(findings)}` }, String(findings.length)),
  );
}

function bandFor(view: View, index: number, { top, height }: Layout['bands'][number]): HTMLElement {
  const { name, declared, isolated, reason } = view.bands[index]!;
  const size = count(view.nodes.filter(({ band }) => band === index).length, 'project');
  const band = h(
    'div',
    { class: classes('band', view.layered && !declared && 'undeclared'), click: () => go(NOTHING_SELECTED) },
    h('div', { title: reason ?? name }, h('h2', {}, name), h('small', {}, isolated ? `${size}, isolated` : size)),
  );
  band.style.cssText = `top:${top}px;height:${height}px;--place:${index / Math.max(1, view.bands.length - 1)}`;
  return band;
}

function neighbourOf({ boxes, lines }: Layout, node: number, key: string): number | undefined {
  const box = boxes[node]!;
  if (key === 'ArrowLeft' || key === 'ArrowRight') {
    const order = lines.flat();
    return order[order.indexOf(node) + (key === 'ArrowLeft' ? -1 : 1)];
  }
  if (key !== 'ArrowUp' && key !== 'ArrowDown') return undefined;
  const distance = (other: number): number => Math.abs(centreOf(boxes[other]!) - centreOf(box));
  return lines[box.line + (key === 'ArrowUp' ? -1 : 1)]?.toSorted((a, b) => distance(a) - distance(b))[0];
}

function legendOf(view: View, prefix: string): Child {
  return [
    h('span', {}, h('i', { class: 'stroke' }), 'imports'),
    view.edges.some(({ kind, federated }) => kind !== 'runtime' || federated) &&
      h('span', {}, h('i', { class: 'stroke weak' }), 'lazy, remote, type, test or declared'),
    faultLegend(view),
    view.nodes.some(({ microfrontend }) => microfrontend) && h('span', {}, icon('microfrontend'), 'microfrontend'),
    prefix && h('span', {}, `Names leave out ${prefix}`),
  ];
}
