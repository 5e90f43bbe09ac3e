import { isDeclarationPath, memoize, type ParsedFile } from '@nx-strata/model';
import type { Comment, OxcError, Program } from 'oxc-parser';
import { type ComponentScripts, componentScripts, isComponentPath, type Language } from './components';
import type { Dialect } from './parser/arena';
import { parseTree, type Tree } from './parser/tree';

/** CommonJS allows a top-level `return`. */
const dialectsOf = memoize((lang: Language): [Dialect, ...Dialect[]] => [
  { lang, sourceType: 'unambiguous' },
  { lang, sourceType: 'module' },
  { lang, sourceType: 'commonjs' },
]);

/** The TypeScript grammar covers most of Flow. */
const FLOW_DIALECTS: [Dialect, ...Dialect[]] = [...dialectsOf('jsx'), dialectsOf('tsx')[0]];

/** One file's text, with its syntax tree built on first use. */
export class SourceText implements ParsedFile {
  readonly script: string;
  readonly typescript: boolean;
  readonly externalScripts: ComponentScripts['external'];
  /** The ways to read it, likeliest first. */
  readonly dialects: [Dialect, ...Dialect[]];
  #parsed?: { tree: Tree; errors: OxcError[] };

  constructor(
    readonly path: string,
    readonly text: string,
    /** The tree is read before another file is parsed, so its bodies can wait until they are asked for. */
    private readonly isLazy = false,
  ) {
    const component = isComponentPath(path) ? componentScripts(path, text) : undefined;
    const lang = component?.language ?? languageOf(path);
    this.script = component?.script ?? text;
    this.typescript = lang !== 'jsx';
    this.externalScripts = component?.external ?? [];
    this.dialects = lang === 'jsx' && text.includes('@flow') ? FLOW_DIALECTS : dialectsOf(lang);
  }

  get program(): Program {
    return this.#parse().tree.program;
  }

  get comments(): Comment[] {
    return this.#parse().tree.comments;
  }

  get errors(): OxcError[] {
    return this.#parse().errors;
  }

  /** The first dialect that parses, or else the likeliest. */
  #parse(): { tree: Tree; errors: OxcError[] } {
    if (this.#parsed) return this.#parsed;
    for (const dialect of this.dialects) {
      const tree = parseTree(this.script, dialect, this.isLazy);
      const errors = tree.errors.filter((error) => this.#isFault(error, tree.program));
      if (errors.length === 0) return (this.#parsed = { tree, errors });
      this.#parsed ??= { tree, errors };
    }
    return this.#parsed!;
  }

  #isFault({ message, code }: OxcError, program: Program): boolean {
    // A rule of TypeScript's grammar that the parser got past. The tree is whole, and tsc may skip the file.
    if (this.typescript && code?.scope === 'TS' && program.body.length > 0) return false;
    // A component's scripts are parsed as one, and Astro's frontmatter is a function body.
    return (
      !isComponentPath(this.path) || !/'return' statement|multiple default exports|Duplicated export/.test(message)
    );
  }
}

function languageOf(path: string): Language {
  if (path.endsWith('ts')) return isDeclarationPath(path) ? 'dts' : 'ts';
  return path.endsWith('.tsx') ? 'tsx' : 'jsx';
}
