import { printable } from '../text/printable';

export const FAULT_STYLE = 'stroke:#d1242f';

const ARROWS = { solid: '-->', dotted: '-.->', thick: '==>' };

/**
 * Inside quotes Mermaid still reads HTML, Markdown, icons, maths and `direction TB`. So a character is left as it is
 * only where it is known to mean nothing.
 */
const MEANINGFUL = /[^\p{L}\p{N} ,./@-]|(?<=.)@|^[ -]|(?<=www)\.|\.(?= )|(?<=direction) /giu;

export function mermaidText(text: string): string {
  return `"${printable(text).replace(MEANINGFUL, (character) => `#${character.codePointAt(0)};`) || ' '}"`;
}

export function mermaidArrow(line: keyof typeof ARROWS, label: string): string {
  return label ? `${ARROWS[line]}|${mermaidText(label)}|` : ARROWS[line];
}
