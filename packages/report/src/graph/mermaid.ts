import type { Part } from '../architecture/architecture';
import { levelsOf } from '../architecture/levels';
import type { GraphFormat } from '../formats';
import { drawingOf, isFault, labelOf } from './drawing';
import { FAULT_STYLE, mermaidArrow, mermaidText } from './mermaid-syntax';

/** Mermaid draws no more than this, unless it is configured to. */
const MAX_EDGES = 500;

/** A flowchart with a box per layer. Ids are numbers, since a project may well be called `end` or `graph`. */
export const graphMermaid: GraphFormat = (workspace, { projects }) => {
  const { groups, links: all } = drawingOf(workspace, projects);
  const parts = groups.flatMap((group) => group.parts);
  const implied = all.length > MAX_EDGES ? levelsOf({ parts, links: all }).implied : undefined;
  const links = all.filter((link) => isFault(link) || !implied?.has(link));
  const remarks =
    links.length < all.length ? [`%% ${all.length - links.length} edges that a longer path repeats are left out.`] : [];
  const ids = new Map(parts.map((part, index) => [part, `n${index}`]));
  const node = (part: Part): string =>
    `${ids.get(part)}${part.microfrontend ? `{{${mermaidText(part.name)}}}` : `[${mermaidText(part.name)}]`}`;
  const nodes = groups.flatMap(({ layer, parts }, index) =>
    layer === undefined
      ? parts.map(node)
      : [`subgraph layer${index}[${mermaidText(layer)}]`, ...parts.map((part) => `  ${node(part)}`), 'end'],
  );
  const arrows = links.map((link) => {
    const line = isFault(link) ? 'thick' : link.step > 0 ? 'dotted' : 'solid';
    return `${ids.get(link.from)} ${mermaidArrow(line, labelOf(link))} ${ids.get(link.to)}`;
  });
  const faults = links.flatMap((link, index) => (isFault(link) ? index : []));
  const styles = faults.length > 0 ? [`linkStyle ${faults.join(',')} ${FAULT_STYLE}`] : [];
  return `${['flowchart TB', ...remarks, ...nodes, ...arrows, ...styles].join('\n  ')}\n`;
};
