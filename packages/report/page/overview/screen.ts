import type { View, ViewEdge } from '../../src/html/data';
import { fill, h, svg } from '../dom';
import { count, faultsOf, shortNames } from '../report';
import { nodesMatching, openBands, type Selection, selectionOf, togglingBand } from '../selection';
import { currentState, go, type Screen, type State } from '../state';
import { workbench } from '../workbench';
import { drawEdges } from './edges';
import { graphLayout } from './graph-layout';
import { bottomOf, type Layout, neighbourOf } from './layout';
import { bandFor, chipFor, chipWidths, legendOf } from './marks';
import { tileLayout } from './tile-layout';

const NAMES_WIDTH = 146;
const LEAST_WIDTH = 620;
/** More lines than this, from one selection, hide what they are meant to show. */
const MAX_FOCUSED = 24;

/** The layers as bands, lowest at the bottom. */
export function overviewScreen(view: View): Screen {
  const { prefix, labels } = shortNames(view);
  const [lines, bands, folds] = [svg('svg', { class: 'lines', 'aria-hidden': true }), h('div'), h('div')];
  const chips = view.nodes.map((_, node) => chipFor(view, node, labels[node]!));
  const canvas = h('div', { keydown: moveFocus }, bands, lines, chips, folds);
  const nothing = h('p', { class: 'note' }, 'There are no projects or source files here.');
  const scroller = h('div', { class: 'drawing overview' }, view.nodes.length > 0 ? canvas : nothing);
  const hint = h('span', { class: 'hint' });
  const bench = workbench(view, hint, scroller, legendOf(view, prefix));
  let [layout, arranged, selection]: [Layout | undefined, string, Selection] = [undefined, '', undefined];

  function arrange(state: State, wanted: Set<number>): Layout {
    const width = Math.max(LEAST_WIDTH, scroller.clientWidth - 24);
    const room = { left: NAMES_WIDTH, right: width - 16, height: scroller.clientHeight - 8 };
    const open = openBands(state) ?? new Set();
    const next =
      graphLayout(view, chipWidths(view, labels, 'graph'), room) ??
      tileLayout(view, chipWidths(view, labels, 'tiles'), room, { open, wanted });
    canvas.className = `canvas ${next.style}`;
    canvas.style.cssText = `width:${width}px;height:${bottomOf(next.bands)}px`;
    fill(
      bands,
      next.bands.map((area, band) => bandFor(view, band, area)),
    );
    for (const [node, chip] of chips.entries()) {
      const box = next.boxes.get(node);
      chip.classList.toggle(
        'end',
        next.edges.some(({ from, to }) => from === node || to === node),
      );
      chip.style.cssText = box
        ? `left:${box.x}px;top:${box.y}px;width:${box.width}px;height:${box.height}px`
        : 'display:none';
    }
    const focusedBand = (document.activeElement as HTMLElement | null)?.dataset['band'];
    const buttons = next.bands.map(({ fold }, band) => {
      if (!fold) return undefined;
      const attributes = { class: 'unfold', 'data-band': band, style: `left:${fold.x}px;top:${fold.y}px` };
      const click = (): void => go(togglingBand(open, band), true);
      return h('button', { ...attributes, click }, open.has(band) ? 'Show less' : `${fold.hidden.length} more`);
    });
    fill(folds, buttons);
    if (focusedBand) buttons[Number(focusedBand)]?.focus();
    if (!chips.some((chip, node) => chip.tabIndex === 0 && next.boxes.has(node))) setTabStop(next.lines[0]?.[0]);
    hint.textContent = hintFor(view, next);
    return next;
  }

  function highlight(shown: Selection): void {
    const chosen = shown && 'node' in shown ? shown.node : undefined;
    const touches = ({ from, to }: ViewEdge): boolean => from === chosen || to === chosen;
    const own = shown && ('edges' in shown ? shown.edges : view.edges.filter(touches));
    const near = own
      ? new Set([chosen, ...own.flatMap(({ from, to }) => [from, to])])
      : nodesMatching(view, currentState().find);
    for (const [node, chip] of chips.entries()) {
      chip.classList.toggle('faded', near?.has(node) === false);
      chip.classList.toggle('near', near?.has(node) === true);
      chip.ariaPressed = String(shown === selection && node === chosen);
    }
    for (const button of folds.querySelectorAll('button')) {
      const { hidden } = layout!.bands[Number(button.dataset['band'])]!.fold!;
      button.classList.toggle(
        'near',
        hidden.some((node) => near?.has(node)),
      );
    }
    const drawn = own && own.length > MAX_FOCUSED ? faultsOf({ ...view, edges: own }).slice(0, MAX_FOCUSED) : own;
    fill(lines, drawEdges(view, layout!, drawn ?? layout!.edges, own !== undefined));
  }

  /** One stop for the Tab key, however many projects there are. */
  function setTabStop(node: number | undefined): void {
    chips.forEach((chip, other) => (chip.tabIndex = other === node ? 0 : -1));
  }

  function moveFocus(event: KeyboardEvent): void {
    const node = chips.indexOf(event.target as HTMLButtonElement);
    const next = layout && node >= 0 ? neighbourOf(layout, node, event.key) : undefined;
    if (next === undefined) return;
    event.preventDefault();
    chips[next]!.focus();
  }

  setTabStop(undefined);
  for (const [node, chip] of chips.entries()) {
    // Among tiles the pointer is always over something, and the picture would flicker.
    const preview = (shown: Selection): void => (selection || layout?.style !== 'graph' ? undefined : highlight(shown));
    chip.addEventListener('focus', () => setTabStop(node));
    chip.addEventListener('pointerenter', () => preview({ node }));
    chip.addEventListener('pointerleave', () => preview(undefined));
  }

  return {
    element: bench.element,
    update(state) {
      bench.update(state);
      selection = selectionOf(view, state);
      const [edge] = selection && 'edges' in selection ? selection.edges : [];
      const chosen = selection && 'node' in selection ? [selection.node] : edge ? [edge.from, edge.to] : [];
      const wanted = new Set([...chosen, ...(nodesMatching(view, state.find) ?? [])]);
      const key = JSON.stringify([innerWidth, innerHeight, state.open, state.find]);
      if (key !== arranged || chosen.some((node) => !layout?.boxes.has(node))) layout = arrange(state, wanted);
      arranged = key;
      highlight(selection);
      const [first] = wanted;
      if (first !== undefined) chips[first]!.scrollIntoView({ block: 'nearest' });
    },
  };
}

function hintFor(view: View, { style, edges }: Layout): string {
  const faults = faultsOf(view).length;
  const leftOut =
    style === 'graph'
      ? edges.length < view.edges.length &&
        `${edges.length} of ${count(view.edges.length, 'arrow')} drawn, enough to show the order.`
      : edges.length > 0 &&
        (edges.length < faults ? `${edges.length} of ${count(faults, 'fault')} drawn.` : 'Only faults are drawn.');
  return `${leftOut || ''} Select a project to see what it touches.`;
}
