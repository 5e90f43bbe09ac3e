// A layout library never wraps a rank, and a band may hold hundreds of projects. So these are set like lines of text.
import type { View } from '../../src/html/data';
import { faultsOf, toneOf } from '../report';
import { facesDown, spread, tiersOf } from './fault-lines';
import { BAND_GAP, type BandArea, bottomOf, type Box, type Layout, type Room } from './layout';

const HEIGHT = 24;
const GAP = 5;
const PAD = { least: 11, most: 28 };
/** Between two lines that a fault's arrow joins. */
const ARROW_ROOM = 52;
const FOLD_WIDTH = 84;
const MAX_FAULTS = 16;

export interface Folding {
  /** The bands that the reader has unfolded. */
  open: ReadonlySet<number>;
  /** Nodes that must not be folded away. */
  wanted: ReadonlySet<number>;
}

/** The faults' ends get lines of their own. Long bands are folded, so that all of them show at once if they can. */
export function tileLayout(view: View, widths: number[], room: Room, { open, wanted }: Folding): Layout {
  const { nodes } = view;
  const edges = faultsOf(view)
    .filter(({ fault, findings }) => fault !== 'rule' || toneOf(findings) === 'error')
    .slice(0, MAX_FAULTS);
  const tiers = tiersOf(view, edges);
  const uses = nodes.map(() => 0);
  for (const { to } of view.edges) uses[to]!++;
  const importance = (node: number): number =>
    (nodes[node]!.microfrontend ? 2e6 : nodes[node]!.findings.length > 0 ? 1e6 : 0) + uses[node]!;
  const byName = (a: number, b: number): number => (nodes[a]!.id < nodes[b]!.id ? -1 : 1);
  const span = room.right - room.left;

  const wrap = (items: number[]): number[][] => {
    const wrapped: number[][] = [];
    let used = Infinity;
    for (const node of items) {
      if (used + widths[node]! > span) {
        wrapped.push([]);
        used = 0;
      }
      wrapped.at(-1)!.push(node);
      used += widths[node]! + GAP;
    }
    return wrapped;
  };
  const lengthOf = (line: number[]): number => line.reduce((sum, node) => sum + widths[node]! + GAP, 0);
  const contents = view.bands.map((_, band) => {
    const members = [...nodes.keys()].filter((node) => nodes[node]!.band === band);
    const levels = [...new Set(members.flatMap((node) => tiers.get(node) ?? []))].sort((a, b) => b - a);
    const rest = members.filter((node) => !tiers.has(node)).sort(byName);
    const ends = levels.flatMap((level) => wrap(members.filter((node) => tiers.get(node) === level)));
    return { ends, rest, whole: wrap(rest), ranked: rest.toSorted((a, b) => importance(b) - importance(a)) };
  });

  /** The most important nodes that leave room for the button in so many lines. */
  const folded = (ranked: number[], limit: number): number[][] => {
    const shown: number[] = [];
    for (const node of ranked) {
      const tried = wrap([...shown, node].sort(byName));
      if (tried.length > limit || (tried.length === limit && lengthOf(tried.at(-1)!) + FOLD_WIDTH > span)) break;
      shown.push(node);
    }
    return wrap([...new Set([...shown, ...ranked.filter((node) => wanted.has(node))])].sort(byName));
  };

  const place = (limit: number, unfolded: ReadonlySet<number>, pad: number): Layout => {
    const [boxes, lines, bands]: [Map<number, Box>, number[][], BandArea[]] = [new Map(), [], []];
    for (const [band, { ends, rest, whole, ranked }] of contents.entries()) {
      const top = band === 0 ? 0 : bottomOf(bands) + BAND_GAP;
      let y = top + pad;
      const put = (line: number[], gap: number): void => {
        let x = room.left;
        for (const node of line) {
          boxes.set(node, { x, y, width: widths[node]!, height: HEIGHT, line: lines.length });
          x += widths[node]! + GAP;
        }
        lines.push(line);
        y += HEIGHT + gap;
      };
      const isDown = facesDown(view, edges, band);
      if (!isDown) ends.forEach((line, index) => put(line, index < ends.length - 1 ? ARROW_ROOM : 2 * GAP));
      const isLong = whole.length > limit;
      const shown = isLong && !unfolded.has(band) ? folded(ranked, limit) : whole;
      for (const line of shown) put(line, GAP);
      const last = shown.at(-1);
      const fitsAfter = last !== undefined && lengthOf(last) + FOLD_WIDTH <= span;
      if (isLong && !fitsAfter) y += HEIGHT + GAP;
      const x = room.left + (fitsAfter ? lengthOf(last) : 0);
      const fold = isLong ? { x, y: y - HEIGHT - GAP, hidden: rest.filter((node) => !boxes.has(node)) } : undefined;
      if (isDown)
        ends.forEach((line, index) => put(line, index < ends.length - 1 ? ARROW_ROOM : ARROW_ROOM - 2 * PAD.least));
      bands.push({ top, height: y - GAP + pad - top, fold });
    }
    return { style: 'tiles', boxes, lines, bands, edges, lanes: new Map() };
  };

  const spareAt = (limit: number): number => room.height - bottomOf(place(limit, new Set(), PAD.least).bands);
  const longest = Math.max(1, ...contents.map(({ whole }) => whole.length));
  let limit = Math.min(longest, Math.max(1, Math.floor(room.height / (HEIGHT + GAP))));
  while (limit > 1 && spareAt(limit) < 0) limit--;
  const extra = Math.max(0, Math.floor(spareAt(limit) / (2 * contents.length)));
  const layout = place(limit, open, Math.min(PAD.most, PAD.least + extra));
  spread(
    contents.flatMap(({ ends }) => ends),
    layout.boxes,
    edges,
    room,
  );
  return layout;
}
