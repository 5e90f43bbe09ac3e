import type { View, ViewEdge } from '../src/html/data';
import { NOTHING_SELECTED, type State } from './state';

/** A node, or the edges between two nodes or folded bands. */
export type Selection = { node: number } | { from: string; to: string; edges: ViewEdge[] } | undefined;

/** How the URL names a whole band, where it otherwise names a node. */
export function bandId(view: View, band: number): string {
  return `band:${view.bands[band]!.name}`;
}

export function selectionOf(view: View, { node, from, to }: State): Selection {
  if (from && to) {
    const isIn = (index: number, id: string): boolean =>
      view.nodes[index]!.id === id || bandId(view, view.nodes[index]!.band) === id;
    const edges = view.edges.filter((edge) => isIn(edge.from, from) && isIn(edge.to, to));
    return edges.length > 0 ? { from: from.replace(/^band:/, ''), to: to.replace(/^band:/, ''), edges } : undefined;
  }
  const index = view.nodes.findIndex(({ id }) => id === node);
  return index < 0 ? undefined : { node: index };
}

export function selectEdge({ nodes }: View, { from, to }: ViewEdge): State {
  return { node: undefined, from: nodes[from]!.id, to: nodes[to]!.id };
}

export function selectNode({ nodes }: View, node: number): State {
  return { ...NOTHING_SELECTED, node: nodes[node]!.id };
}

/** The unfolded bands, if the reader has chosen any. */
export function openBands({ open }: State): Set<number> | undefined {
  return open
    ? new Set(
        open
          .split('.')
          .filter((band) => band !== 'none')
          .map(Number),
      )
    : undefined;
}

export function unfolding(bands: Iterable<number>): State {
  return { open: [...bands].join('.') || 'none' };
}

export function togglingBand(open: ReadonlySet<number>, band: number): State {
  return unfolding(open.has(band) ? [...open].filter((other) => other !== band) : [...open, band]);
}

/** The nodes whose name or tag holds the text, or nothing for no text. */
export function nodesMatching({ nodes }: View, text: string | undefined): Set<number> | undefined {
  const wanted = text?.trim().toLowerCase();
  if (!wanted) return undefined;
  const matches = (words: string[]): boolean => words.some((word) => word.toLowerCase().includes(wanted));
  return new Set(nodes.flatMap(({ name, project }, index) => (matches([name, ...(project?.tags ?? [])]) ? index : [])));
}
