import { Obstacle } from '@nx-strata/advice';
import type { Graph, Import, ParsedFile } from '@nx-strata/model';
import { walk } from '@nx-strata/source';
import type { Tree } from '@nx/devkit';
import MagicString from 'magic-string';
import type { Node, Span } from 'oxc-parser';

/** The ways to turn text back into a file's bytes. */
const ENCODINGS: ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\uFEFF${text}`),
  (text) => Buffer.from(text, 'latin1'),
  (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
];

/** How a file is written, for the lines that are added to it. */
export interface Style {
  eol: string;
  quote: string;
  semi: string;
  /** What stands inside the braces of an import: a space, or nothing. */
  pad: string;
}

export function styleOf(text: string): Style {
  const statement =
    /^[ \t]*(?:import|export|\}).*?(?:from|import)\s*(['"]).*?\1[ \t]*(;?)/m.exec(text) ??
    /^import\s*(['"]).*?\1(;?)/m.exec(text);
  const quote = statement?.[1] ?? /[=(:,]\s*(['"])/.exec(text)?.[1] ?? "'";
  const semi = statement?.[2] ?? (/;\s*$/m.test(text) || !/^(?:export )?const .*[^{([,>]$/m.test(text) ? ';' : '');
  return {
    eol: text.includes('\r\n') ? '\r\n' : '\n',
    quote,
    semi,
    pad: /^(?:import|export) \{\S/m.test(text) ? '' : ' ',
  };
}

/** A source file with edits by offset, which leave the rest of it as it is. */
export class CodeFile {
  readonly text: string;
  readonly style: Style;
  readonly edits: MagicString;
  readonly parsed: ParsedFile;
  readonly #encode: (text: string) => Buffer;

  constructor(
    private readonly tree: Tree,
    graph: Graph,
    readonly path: string,
  ) {
    const parsed = graph.sources.parse(path);
    const bytes = tree.read(path);
    const encode = parsed && ENCODINGS.find((one) => bytes?.equals(one(parsed.text)));
    if (!encode)
      throw new Obstacle(
        `${path} cannot be edited: its encoding is unknown, or it has changes that are not on the disk yet`,
      );
    this.#encode = encode;
    this.parsed = parsed;
    this.text = parsed.text;
    this.style = styleOf(parsed.script);
    this.edits = new MagicString(parsed.text);
  }

  /** The statement or the call of an import. Nothing for one in a comment. */
  nodeOf({ start, end }: Import): Node | undefined {
    let found: Node | undefined;
    walk(this.parsed.program, (node) => {
      if (found || (node.type !== 'Program' && (node.start > start || node.end <= start))) return false;
      const isImport =
        /^(?:(?:Import|Export\w+|TSImportEquals|TSModule)Declaration|(?:Import|Call|New)Expression|TSImportType)$/.test(
          node.type,
        );
      if (isImport && node.start === start && node.end <= end) found = node;
      return true;
    });
    return found;
  }

  /** Changes the path in an import and keeps its quotes. */
  setSpecifier(edge: Import, specifier: string): void {
    const written = this.text.slice(edge.start, edge.end);
    const bare = edge.specifier.replace(/^\.\//, '');
    const [at, old] = [edge.specifier, bare]
      .flatMap((text) =>
        ["'", '"', '`'].map((quote): [number, string] => [written.lastIndexOf(quote + text + quote), text]),
      )
      .find(([index]) => index >= 0) ?? [-1, ''];
    if (at < 0)
      throw new Obstacle(`the import at ${this.path}:${edge.line} is written in a way that cannot be rewritten`);
    if (specifier !== edge.specifier)
      this.edits.update(edge.start + at + 1, edge.start + at + 1 + old.length, specifier);
  }

  /** The white space that starts the line of an offset. */
  indentAt(offset: number): string {
    return /^[ \t]*/.exec(this.text.slice(this.lineStart(offset), offset))![0];
  }

  lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  /** The end of a statement with the comment that follows it on its line. */
  endWithComment({ end }: Span): number {
    return (
      end +
      (/^[ \t]*(?:\/\/[^\r\n]*|\/\*[^\r\n]*?\*\/(?=[ \t]*(?:\r?\n|$)))/.exec(this.text.slice(end, end + 1000))?.[0]
        .length ?? 0)
    );
  }

  /** Removes a range, and its lines too where it has them to itself. */
  removeLines({ start, end }: Span): void {
    const lineStart = this.lineStart(start);
    const rest = /^[ \t]*(?:\r?\n|$)/.exec(this.text.slice(end, end + 1000))?.[0];
    if (rest === undefined || this.text.slice(lineStart, start).trim()) return void this.edits.remove(start, end);
    // Of the blank lines on both sides, one is enough.
    const isAfterBlank =
      lineStart === 0 || /\n[ \t]*\r?\n$/.test(this.text.slice(Math.max(0, lineStart - 100), lineStart));
    const blank = isAfterBlank ? /^(?:[ \t]*\r?\n)*/.exec(this.text.slice(end + rest.length, end + 1000))![0] : '';
    this.edits.remove(lineStart, end + rest.length + blank.length);
  }

  save(path = this.path, text = this.edits.toString()): void {
    if (path !== this.path || text !== this.text) this.tree.write(path, this.#encode(text));
  }
}
