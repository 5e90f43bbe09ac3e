import type { View } from '../../src/html/data';
import { type Child, classes, h, svg } from '../dom';
import { icon } from '../icons';
import { toneOf } from '../report';
import { selectNode, togglingBand } from '../selection';
import { go } from '../state';
import type { Cell, Entry, Table } from './table';

/** Below these sizes a cell has no room for its number, and a row none for its name. */
const NUMBERS_FROM = 19;
export const NAMES_FROM = 11;

interface Run {
  band: number;
  start: number;
  length: number;
}

function runsOf(entries: Entry[]): Run[] {
  const runs: Run[] = [];
  for (const [start, { band }] of entries.entries()) {
    if (runs.at(-1)?.band === band) runs.at(-1)!.length++;
    else runs.push({ band, start, length: 1 });
  }
  return runs;
}

export function importsIn({ edges }: Cell): number {
  return edges.reduce((sum, { imports }) => sum + imports, 0);
}

/** The cells, over the bands' blocks and the shaded side where faults fall. */
export function drawGrid({ entries, cells }: Table, size: number): Child {
  const side = entries.length * size;
  const runs = runsOf(entries);
  const most = cells.reduce((top, cell) => Math.max(top, importsIn(cell)), 20);
  const rules = (positions: number[]): string =>
    positions.map((at) => `M0 ${at * size}H${side}M${at * size} 0V${side}`).join('');
  const stairs = entries.map(() => `v${size}h${size}`).join('');
  const diagonal = entries.map((_, at) => `M${at * size} ${at * size}h${size}v${size}h${-size}z`).join('');
  const faultsLast = cells.toSorted(
    (a, b) => Number(a.edges.some(({ fault }) => fault)) - Number(b.edges.some(({ fault }) => fault)),
  );
  return [
    svg('path', { class: 'wrong-side', d: `M0 0${stairs}H0z` }),
    svg('path', { class: 'diagonal', d: diagonal }),
    size >= NAMES_FROM && svg('path', { class: 'rules', d: rules([...entries.keys()]) }),
    svg('path', { class: 'borders', d: rules([...runs.map(({ start }) => start), entries.length]) }),
    faultsLast.map((cell) => drawCell(cell, size, most)),
  ];
}

function drawCell(cell: Cell, size: number, most: number): Child {
  const imports = importsIn(cell);
  const faults = cell.edges.filter(({ fault }) => fault);
  // A fault stays visible however far the matrix is shrunk.
  const inner = size >= NAMES_FROM ? size - 3 : Math.max(size, faults.length > 0 ? 9 : 2);
  const [x, y] = [(cell.column + 0.5) * size, (cell.row + 0.5) * size];
  const square = { x: x - inner / 2, y: y - inner / 2, width: inner, height: inner };
  if (faults[0]) {
    const sign = Math.min(16, inner * 0.75);
    return svg(
      'g',
      { class: `cell fault ${toneOf(faults.flatMap(({ findings }) => findings))}` },
      svg('rect', { ...square, rx: inner / 2 }),
      icon(faults[0].fault!, { x: x - sign / 2, y: y - sign / 2, size: sign }),
    );
  }
  const shade = imports === 0 ? 0 : 1 + Math.floor((2.99 * Math.log(imports)) / Math.log(most));
  const text = imports > 999 ? `${Math.round(imports / 1000)}k` : String(imports);
  return svg(
    'g',
    {
      class: classes(
        'cell',
        `shade-${size < NAMES_FROM ? 3 : shade}`,
        cell.edges.some(({ cyclic }) => cyclic) && 'cyclic',
      ),
    },
    svg('rect', { ...square, rx: size >= NAMES_FROM ? 3 : 0 }),
    size >= NUMBERS_FROM && imports > 0 && svg('text', { x, y, 'font-size': Math.min(13, size * 0.45) }, text),
  );
}

/** The bands, each a button that folds it, beside the names of their rows. */
export function rowHeads(view: View, { entries, open }: Table, labels: string[], size: number): Child {
  return runsOf(entries).map(({ band, start, length }) => {
    const { name } = view.bands[band]!;
    const isFolded = entries[start]!.node === undefined;
    const toggle = (): void => go(togglingBand(open, band), true);
    const names = entries
      .slice(start, start + length)
      .map(({ node, size: projects }) =>
        node === undefined
          ? h('div', { class: 'name folded', click: toggle }, h('span', {}, `${projects} projects`))
          : h(
              'div',
              { class: 'name', title: view.nodes[node]!.id, click: () => go(selectNode(view, node)) },
              view.nodes[node]!.microfrontend && icon('microfrontend'),
              h('span', {}, labels[node]),
            ),
      );
    const canFold = isFolded || length > 1;
    const button = {
      class: 'fold',
      title: name,
      'data-band': band,
      'aria-expanded': String(!isFolded),
      disabled: !canFold,
      click: toggle,
    };
    const run = h(
      'div',
      { class: 'run' },
      length * size >= NAMES_FROM && h('button', button, icon('chevron'), h('span', {}, name)),
      size >= NAMES_FROM && h('div', { class: 'names' }, names),
    );
    run.style.height = `${length * size}px`;
    return run;
  });
}

export function columnHeads(view: View, { entries }: Table, labels: string[], size: number): Child {
  const spans =
    size >= NAMES_FROM
      ? entries.map((entry) => ({ ...entry, length: 1 }))
      : runsOf(entries).map((run) => ({ ...run, node: undefined }));
  return spans.map(({ node, band, length }) => {
    const text = node === undefined ? view.bands[band]!.name : labels[node];
    const head = h(
      'div',
      { class: classes('name', node === undefined && 'folded'), title: text },
      length * size >= NAMES_FROM && h('span', {}, text),
    );
    head.style.width = `${length * size}px`;
    return head;
  });
}
