import type { View } from '../../src/html/data';
import { fill, h, svg, textWidth } from '../dom';
import { count, faultText, shortNames } from '../report';
import { selectionOf, unfolding } from '../selection';
import { currentState, go, type Screen, type State } from '../state';
import { faultLegend, workbench } from '../workbench';
import { columnHeads, drawGrid, importsIn, NAMES_FROM, rowHeads } from './grid';
import { type Cell, cellTowards, type Table, tableOf } from './table';

const CELL = { least: 15, most: 60 };
const RESTING_HINT = 'Each row imports the columns marked in it. Select a cell to see the imports.';

/** Rows import columns. Both run from the highest layer to the lowest, so faults fall below the diagonal. */
export function matrixScreen(view: View): Screen {
  const { prefix, labels } = shortNames(view);
  let [table, size, drawn, fits]: [Table, number, string, boolean] = [tableOf(view, {}), 0, '', false];
  let cursor: Cell | undefined;

  const [rows, columns] = [h('div', { class: 'rows' }), h('div', { class: 'columns' })];
  const [cells, cross, ring] = [svg('g'), svg('path', { class: 'cross' }), svg('rect', { class: 'ring', rx: 4 })];
  const status = h('span', { class: 'hint', role: 'status' }, RESTING_HINT);
  const grid = svg(
    'svg',
    {
      class: 'grid',
      tabindex: 0,
      role: 'application',
      'aria-label': 'Dependency matrix. Arrow keys move between filled cells, and Enter opens one.',
      pointermove: (event: PointerEvent) => point(cellAt(event)),
      pointerleave: () => point(selectedCell(currentState())),
      click: (event: PointerEvent) => select(cellAt(event)),
      keydown,
    },
    cells,
    cross,
    ring,
  );
  const matrix = h(
    'div',
    { class: 'matrix' },
    h('div', { class: 'corner' }, 'row imports column'),
    columns,
    rows,
    grid,
  );
  const scroller = h('div', { class: 'drawing' }, matrix);

  const fit = h('button', { 'aria-pressed': 'false', click: toggleFit }, 'Fit');
  const tools = [
    h('button', { click: () => go(unfolding(view.bands.keys()), true) }, 'Unfold all'),
    h('button', { click: () => go(unfolding([]), true) }, 'Fold all'),
    fit,
    status,
  ];
  const bench = workbench(view, tools, scroller, [
    h(
      'span',
      {},
      [1, 2, 3].map((shade) => h('i', { class: `swatch shade-${shade}` })),
      'few to many imports',
    ),
    view.edges.some(({ imports }) => imports === 0) &&
      h('span', {}, h('i', { class: 'swatch shade-0' }), 'declared only'),
    view.edges.some(({ cyclic }) => cyclic) && h('span', {}, h('i', { class: 'swatch shade-1 cyclic' }), 'on a cycle'),
    h('span', {}, h('i', { class: 'swatch wrong-side' }), 'against the order'),
    faultLegend(view),
    prefix && h('span', {}, `Names leave out ${prefix}`),
  ]);

  function toggleFit(): void {
    fits = !fits;
    fit.ariaPressed = String(fits);
    update(currentState());
  }

  function draw(state: State): void {
    table = tableOf(view, state);
    const widest = (texts: string[]): number =>
      texts.reduce((most, text) => Math.max(most, textWidth(text, 12, 600)), 0);
    const bandWidth = Math.min(150, widest(view.bands.map(({ name }) => name)) + 36);
    const nameWidth = Math.min(210, widest(table.entries.map(({ node }) => labels[node ?? -1] ?? '000 projects')) + 36);
    const headHeight = Math.min(140, nameWidth - 16);
    const room = Math.min(scroller.clientWidth - bandWidth - nameWidth, scroller.clientHeight - headHeight) - 20;
    const fitting = room / Math.max(1, table.entries.length);
    size = Math.min(CELL.most, fits ? Math.max(0.2, fitting) : Math.max(CELL.least, Math.floor(fitting)));
    const names = size >= NAMES_FROM ? nameWidth : 0;
    matrix.style.cssText = `--cell:${size}px;--band:${bandWidth}px;--names:${names}px;--head:${headHeight}px`;
    scroller.style.scrollPadding = `${headHeight + size}px ${size}px ${size}px ${bandWidth + names + size}px`;
    for (const side of ['width', 'height']) grid.setAttribute(side, String(table.entries.length * size));
    const focusedBand = (document.activeElement as HTMLElement | null)?.dataset['band'];
    fill(rows, rowHeads(view, table, labels, size));
    fill(columns, columnHeads(view, table, labels, size));
    fill(cells, drawGrid(table, size));
    if (focusedBand) rows.querySelector<HTMLElement>(`[data-band="${focusedBand}"]`)?.focus();
  }

  /** In a shrunken matrix, near is good enough. */
  function cellAt({ clientX, clientY }: PointerEvent): Cell | undefined {
    const { left, top } = grid.getBoundingClientRect();
    const distance = ({ row, column }: Cell): number =>
      Math.max(Math.abs((column + 0.5) * size - clientX + left), Math.abs((row + 0.5) * size - clientY + top));
    return table.cells
      .filter((cell) => distance(cell) <= Math.max(5, size / 2))
      .sort((a, b) => distance(a) - distance(b))[0];
  }

  /** The cell that holds what is selected, even if that is folded into it. */
  function selectedCell(state: State): Cell | undefined {
    const selection = selectionOf(view, state);
    const edge = selection && 'edges' in selection ? selection.edges[0] : undefined;
    return edge && table.cells.find(({ edges }) => edges.includes(edge));
  }

  function point(cell: Cell | undefined): void {
    cursor = cell;
    grid.classList.toggle('pointing', cell !== undefined);
    if (!cell) return void (status.textContent = RESTING_HINT);
    const [x, y] = [cell.column * size, cell.row * size];
    cross.setAttribute('d', `M0 ${y}h${x}v${size}H0zM${x} 0v${y}h${size}V0z`);
    for (const [name, value] of Object.entries({ x, y, width: size, height: size }))
      ring.setAttribute(name, String(value));
    const [from, to] = [cell.row, cell.column].map((at) => table.entries[at]!.id.replace(/^band:/, ''));
    const weight = importsIn(cell) > 0 ? count(importsIn(cell), 'import') : 'declared only';
    status.textContent = `${from} → ${to}: ${[weight, ...new Set(cell.edges.map(faultText))].filter(Boolean).join(', ')}`;
  }

  function select(cell: Cell | undefined): void {
    go({ node: undefined, from: cell && table.entries[cell.row]!.id, to: cell && table.entries[cell.column]!.id });
  }

  function keydown(event: KeyboardEvent): void {
    if (event.key === 'Enter' || event.key === ' ') select(cursor);
    else if (event.key.startsWith('Arrow')) {
      point(cellTowards(table, cursor, event.key) ?? cursor);
      ring.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    } else return;
    event.preventDefault();
  }

  function update(state: State): void {
    bench.update(state);
    const key = JSON.stringify([state.find, state.open, fits, innerWidth, innerHeight]);
    if (key !== drawn) draw(state);
    drawn = key;
    point(selectedCell(state));
    if (cursor) ring.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }

  return { element: bench.element, update };
}
