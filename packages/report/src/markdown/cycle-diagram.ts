import { edgeLabel, type Picture } from '../architecture/picture';
import { FAULT_STYLE, mermaidArrow, mermaidText } from '../graph/mermaid-syntax';

/** A cycle as a Mermaid flowchart, with the suggested cut drawn thick. */
export function cycleDiagram({ nodes, edges }: Picture): string[] {
  const arrows = edges.map((edge) => {
    const { from, to, kind, role } = edge;
    const line = role === 'cut' ? 'thick' : kind === 'runtime' ? 'solid' : 'dotted';
    return `  n${from} ${mermaidArrow(line, edgeLabel(edge))} n${to}`;
  });
  const cuts = edges.flatMap(({ role }, index) => (role === 'cut' ? index : []));
  return [
    'flowchart LR',
    ...nodes.map(({ name }, index) => `  n${index}[${mermaidText(name)}]`),
    ...arrows,
    ...(cuts.length > 0 ? [`  linkStyle ${cuts.join(',')} ${FAULT_STYLE}`] : []),
  ];
}
