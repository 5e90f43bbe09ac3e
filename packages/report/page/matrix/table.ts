import type { View, ViewEdge } from '../../src/html/data';
import { bandId, nodesMatching, openBands } from '../selection';
import type { State } from '../state';

/** A row and its column: one node, or a folded band. */
export interface Entry {
  id: string;
  band: number;
  node?: number;
  size: number;
}

export interface Cell {
  row: number;
  column: number;
  edges: ViewEdge[];
}

export interface Table {
  entries: Entry[];
  /** In reading order. */
  cells: Cell[];
  open: Set<number>;
}

/** About what a screen shows at a readable size. */
const FITS = 44;

export function tableOf(view: View, state: State): Table {
  const matching = nodesMatching(view, state.find);
  const edges = view.edges.filter(({ from, to }) => !matching || matching.has(from) || matching.has(to));
  const shown = matching && new Set([...matching, ...edges.flatMap(({ from, to }) => [from, to])]);
  const sizes = view.bands.map(
    (_, index) => view.nodes.filter(({ band }, node) => band === index && shown?.has(node) !== false).length,
  );
  const open = openBands(state) ?? smallBands(sizes);

  const entries: Entry[] = [];
  const entryOf = view.nodes.map(({ id, band }, node) => {
    if (shown?.has(node) === false) return -1;
    if (open.has(band) || sizes[band] === 1) entries.push({ id, band, node, size: 1 });
    else if (entries.at(-1)?.band !== band) entries.push({ id: bandId(view, band), band, size: sizes[band]! });
    return entries.length - 1;
  });
  const cells = new Map<number, Cell>();
  for (const edge of edges) {
    const [row, column] = [entryOf[edge.from]!, entryOf[edge.to]!];
    const key = row * entries.length + column;
    (cells.get(key) ?? cells.set(key, { row, column, edges: [] }).get(key)!).edges.push(edge);
  }
  return { entries, cells: [...cells].sort(([a], [b]) => a - b).map(([, cell]) => cell), open };
}

/** The bands to start unfolded: as many as fit, smallest first. */
function smallBands(sizes: number[]): Set<number> {
  const open = new Set<number>();
  let rows = sizes.length;
  for (const [band, size] of [...sizes.entries()].sort(([, a], [, b]) => a - b)) {
    rows += size - 1;
    if (rows <= FITS) open.add(band);
  }
  return open;
}

/** The filled cell that an arrow key leads to. Most cells are empty, so those are skipped. */
export function cellTowards({ cells }: Table, from: Cell | undefined, key: string): Cell | undefined {
  if (!key.startsWith('Arrow')) return undefined;
  if (!from) return cells[0];
  if (key === 'ArrowLeft' || key === 'ArrowRight') return cells[cells.indexOf(from) + (key === 'ArrowLeft' ? -1 : 1)];
  const next =
    key === 'ArrowUp' ? cells.findLast(({ row }) => row < from.row) : cells.find(({ row }) => row > from.row);
  const distance = ({ column }: Cell): number => Math.abs(column - from.column);
  return cells.filter(({ row }) => row === next?.row).sort((a, b) => distance(a) - distance(b))[0];
}
