import type { Link, Part } from '../architecture/architecture';
import type { GraphFormat } from '../formats';
import { printable } from '../text/printable';
import { drawingOf, isFault, labelOf } from './drawing';

/** A Graphviz graph with a cluster per layer. */
export const graphDot: GraphFormat = (workspace, { projects }) => {
  const { groups, links } = drawingOf(workspace, projects);
  const nodes = groups.flatMap(({ layer, parts }, index) =>
    layer === undefined
      ? parts.map(node)
      : [`subgraph cluster_${index} {`, `  label=${label(layer)};`, ...parts.map((part) => `  ${node(part)}`), '}'],
  );
  const defaults = [
    'graph [fontname="Helvetica", labeljust=l, style=rounded, color="#8c959f", newrank=true];',
    'node [fontname="Helvetica", shape=box];',
    'edge [fontname="Helvetica", fontsize=10, color="#57606a"];',
  ];
  return `${['digraph workspace {', ...defaults, ...nodes, ...links.map(edge)].join('\n  ')}\n}\n`;
};

function node(part: Part): string {
  return `${quoted(part.id)} [label=${label(part.name)}${part.microfrontend ? ', shape=hexagon' : ''}];`;
}

function edge(link: Link): string {
  const attributes = [
    labelOf(link) && `label=${label(labelOf(link))}`,
    link.step > 0 && 'style=dashed',
    isFault(link) && 'color="#d1242f", fontcolor="#d1242f", penwidth=2',
    // An upward edge must not pull its layer to the top.
    link.breach === 'upward' && 'constraint=false',
  ].filter(Boolean);
  return `${quoted(link.from.id)} -> ${quoted(link.to.id)}${attributes.length > 0 ? ` [${attributes.join(', ')}]` : ''};`;
}

function quoted(text: string): string {
  return `"${printable(text).replace(/["\\]/g, '\\$&')}"`;
}

/** Graphviz reads HTML entities in a label. */
function label(text: string): string {
  return quoted(text.replaceAll('&', '&amp;'));
}
