// Finds the scripts of Vue, Svelte and Astro components, without those frameworks' compilers.

export type Language = 'js' | 'jsx' | 'ts' | 'tsx' | 'dts';

export interface ComponentScripts {
  /** The text with all but the scripts blanked, so that every offset and line stays where it is. */
  script: string;
  language: Language;
  /** Scripts that are kept in another file. */
  external: { specifier: string; start: number; end: number }[];
}

interface Block {
  start: number;
  end: number;
  lang?: string;
}

const ATTRIBUTES = String.raw`(?:"[^"]*"|'[^']*'|\{[^}]*\}|[^'"{>])*`;
const OPENING = String.raw`<!--|<(script|style|template|svelte:head|[\w-]+)(?=[\s/>])`;
const CODE_TYPES = /^(?:module|(?:text|application)\/(?:x-)?(?:java|type|ecma)script|ts|text\/babel)$/;

export function isComponentPath(path: string): boolean {
  return /\.(?:vue|svelte|astro)$/.test(path);
}

export function componentScripts(path: string, text: string): ComponentScripts {
  const astro = path.endsWith('.astro');
  const blocks: Block[] = astro ? frontmatter(text) : [];
  const external: ComponentScripts['external'] = [];
  const opening = new RegExp(OPENING, 'g');
  const rest = new RegExp(`(${ATTRIBUTES})>`, 'y');
  opening.lastIndex = blocks[0]?.end ?? 0;
  for (let tag = opening.exec(text); tag; tag = opening.exec(text)) {
    const name = tag[1];
    if (!name) {
      opening.lastIndex = endOf(text, '-->', opening.lastIndex);
      continue;
    }
    // At the top of a Vue file every element is a block of its own, in any language.
    if (!path.endsWith('.vue') && !['script', 'style', 'svelte:head'].includes(name)) continue;
    rest.lastIndex = opening.lastIndex;
    const attributes = rest.exec(text)?.[1];
    if (attributes === undefined) continue;
    const start = rest.lastIndex;
    const end = attributes.endsWith('/') ? start : closingTag(text, name, start);
    opening.lastIndex = end;
    if (name !== 'script' || !isBundled(attributes, astro)) continue;
    const specifier = attribute(attributes, 'src');
    if (specifier) external.push({ specifier, start: tag.index, end: start });
    else blocks.push({ start, end, lang: attribute(attributes, 'lang') });
  }
  return { script: keepOnly(text, blocks), language: astro ? 'ts' : languageOf(blocks), external };
}

function frontmatter(text: string): Block[] {
  const opening = /^(?:\s|<!--[^]*?-->)*---/.exec(text);
  if (!opening) return [];
  const closing = /^[ \t]*---/gm;
  const start = (closing.lastIndex = opening[0].length);
  return [{ start, end: closing.exec(text)?.index ?? text.length }];
}

function isBundled(attributes: string, astro: boolean): boolean {
  // Astro leaves a script as it is once it has any attribute but `src`.
  if (astro) return /^\s*(?:src\s*=\s*(?:"[^"]*"|'[^']*')\s*)?\/?$/.test(attributes);
  return CODE_TYPES.test(attribute(attributes, 'type') ?? 'module') && attribute(attributes, 'lang') !== 'coffee';
}

function attribute(attributes: string, name: string): string | undefined {
  for (const [, key, ...values] of attributes.matchAll(/([\w:-]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]+))/g)) {
    if (key === name) return values.find((value) => value !== undefined);
  }
  return undefined;
}

/** Only templates nest. */
function closingTag(text: string, name: string, from: number): number {
  const tags = new RegExp(
    name === 'template' ? `<!--|</template\\s*>|<template(?=[\\s>])${ATTRIBUTES}>` : `</${name}\\s*>`,
    'g',
  );
  tags.lastIndex = from;
  let depth = 1;
  for (let tag = tags.exec(text); tag; tag = tags.exec(text)) {
    if (tag[0] === '<!--') tags.lastIndex = endOf(text, '-->', tags.lastIndex);
    else if (!tag[0].startsWith('</')) depth += tag[0].endsWith('/>') ? 0 : 1;
    else if (--depth === 0) return tag.index;
  }
  // An element that never closes must not swallow the script after it.
  return name === 'script' ? text.length : from;
}

function endOf(text: string, marker: string, from: number): number {
  const index = text.indexOf(marker, from);
  return index < 0 ? text.length : index + marker.length;
}

function languageOf(blocks: Block[]): Language {
  const langs = blocks.map((block) => block.lang);
  return langs.includes('tsx') ? 'tsx' : langs.includes('ts') || langs.includes('typescript') ? 'ts' : 'jsx';
}

function keepOnly(text: string, blocks: Block[]): string {
  let script = '';
  for (const { start, end } of [...blocks, { start: text.length, end: text.length }]) {
    const blank = text.slice(script.length, start).replace(/[^\r\n]/g, ' ');
    // The closing tag has room for a line break and a semicolon, which end a last comment or statement.
    script += (script ? blank.replace('  ', '\n;') : blank) + text.slice(start, end);
  }
  return script;
}
