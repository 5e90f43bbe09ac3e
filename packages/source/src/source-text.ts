import { isDeclarationPath, type ParsedFile } from '@nx-strata/model';
import type { Comment, OxcError, Program } from 'oxc-parser';
import { type ComponentScripts, componentScripts, isComponentPath, type Language } from './components';
import { type Dialect, type ParseResult, parseTree } from './parser';

/** One file's text, with its syntax tree built on first use. */
export class SourceText implements ParsedFile {
  readonly script: string;
  readonly typescript: boolean;
  readonly externalScripts: ComponentScripts['external'];
  /** The ways to read it, likeliest first. */
  readonly dialects: [Dialect, ...Dialect[]];
  #tree?: ParseResult;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    const component = isComponentPath(path) ? componentScripts(path, text) : undefined;
    const lang = component?.language ?? languageOf(path);
    this.script = component?.script ?? text;
    this.typescript = lang !== 'jsx';
    this.externalScripts = component?.external ?? [];
    // CommonJS allows a top-level `return`, and the TypeScript grammar covers most of Flow.
    this.dialects = [
      { lang, sourceType: 'unambiguous' },
      { lang, sourceType: 'module' },
      { lang, sourceType: 'commonjs' },
    ];
    if (lang === 'jsx' && text.includes('@flow')) this.dialects.push({ lang: 'tsx', sourceType: 'unambiguous' });
  }

  get program(): Program {
    return this.tree.program;
  }

  get comments(): Comment[] {
    return this.tree.comments;
  }

  /** The first dialect that parses, or else the likeliest, with its errors. */
  get tree(): ParseResult {
    if (this.#tree) return this.#tree;
    let first: ParseResult | undefined;
    for (const dialect of this.dialects) {
      const { program, module, comments, errors } = parseTree(this.script, dialect);
      const tree = { program, module, comments, errors: errors.filter((error) => this.#isFault(error, program)) };
      if (tree.errors.length === 0) return (this.#tree = tree);
      first ??= tree;
    }
    return (this.#tree = first!);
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
