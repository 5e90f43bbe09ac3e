import { printable } from '../text/printable';

/** A word that no flavour of Markdown takes for markup, a link, a mention or an emoji. */
const PLAIN_WORD = /^(?:[\p{L}\p{N}]+(?:[-',][\p{L}\p{N}]+)*|[→…])$/u;

/**
 * A line of prose with names in it. Any other word goes in a code span, because a backslash would not keep
 * `@acme/ui` from notifying a team, nor `#12` from linking to an issue.
 */
export function prose(text: string): string {
  // Advice puts code between backticks, and that is one word whatever it holds.
  const words = printable(text).match(/["(]*`[^`]+`[".,:;?)]*(?!\S)|\S+/g) ?? [];
  const marked = words.map((word) => {
    const [, before, quoted, after] = /^(["(]*)`([^`]+)`([".,:;?)]*)$/.exec(word) ?? [];
    if (quoted) return `${before}${code(quoted)}${after}`;
    // Quotes, brackets and punctuation around a name belong to the sentence, unless the name opens the bracket.
    const opening = /^["(]*/.exec(word)![0];
    let core = word.slice(opening.length);
    const trailing = core.includes('(') ? '".,:;?' : '".,:;?)';
    while (core && trailing.includes(core.at(-1)!)) core = core.slice(0, -1);
    if (!core) return code(word);
    return PLAIN_WORD.test(core) ? word : `${opening}${code(core)}${word.slice(opening.length + core.length)}`;
  });
  // `1. ` would start a list.
  return marked.join(' ').replace(/^(\d+)([.)])/, '$1\\$2');
}

/** Each line is a paragraph, and indented ones are the items of a list. */
export function paragraphs(lines: string[]): string {
  const blocks = lines.filter((line) => line.trim()).map((line) => `${/^\s/.test(line) ? '- ' : ''}${prose(line)}`);
  return blocks.join('\n\n').replace(/(?<=^- .*)\n(?=\n- )/gm, '');
}

export function code(text: string): string {
  const ticks = fenceFor(text, 1);
  const pad = /^[` ]|[` ]$/.test(text) ? ' ' : '';
  return `${ticks}${pad}${printable(text)}${pad}${ticks}`;
}

export function codeBlock(language: string, lines: string[]): string {
  const body = lines.map(printable).join('\n');
  const fence = fenceFor(body, 3);
  return `${fence}${language}\n${body}\n${fence}`;
}

/** More backticks than any run of them in the text. */
function fenceFor(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));
}
