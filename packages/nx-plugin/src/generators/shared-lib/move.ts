import { type Library, type MovePlan, referralsOf } from '@nx-strata/advice';
import {
  type Graph,
  type Import,
  isRelative,
  joinPath,
  memoize,
  relativeSpecifier,
  type SourceFile,
  dirname,
} from '@nx-strata/model';
import type { Tree } from '@nx/devkit';
import type MagicString from 'magic-string';
import { CodeFile } from '../../edits/code-file';
import { borrowedSpecifier, type Ending, endingOf, specifierFor } from '../../edits/specifiers';

/** A plan on its way into a tree: what the steps that apply it share. */
export class Move {
  readonly graph: Graph;
  /** How the library's files import each other. */
  readonly ending: Ending;
  /** What the user should know afterwards. */
  readonly notes: string[] = [];
  /** The files that stay, with their edits so far. */
  readonly staying = new Map<SourceFile, CodeFile>();

  constructor(
    readonly tree: Tree,
    readonly plan: MovePlan,
    readonly library: Library,
  ) {
    const { symbols, parts } = plan.selection;
    this.graph = symbols.graph;
    const projects = new Set([...parts.keys()].map(({ project }) => project));
    const sources = [...projects].flatMap((project) =>
      symbols
        .filesOf()
        .get(project)!
        .filter(({ path, test }) => !test && dirname(path) !== project?.root),
    );
    this.ending = endingOf(this.graph, [...parts.keys(), ...sources]);
  }

  /** A file for the edits of its moved code. */
  readonly moving = memoize((file: SourceFile) => new CodeFile(this.tree, this.graph, file.path));

  /** A file for the edits of the code that stays in it. */
  edit(file: SourceFile): CodeFile {
    const code = this.staying.get(file) ?? new CodeFile(this.tree, this.graph, file.path);
    this.staying.set(file, code);
    return code;
  }

  /** Where a file's moved code goes. */
  placeOf(path: string): string | undefined {
    const place = this.plan.places.get(path);
    return place && joinPath(this.library.project.root, place);
  }

  /** How the moved code of one file imports that of another. */
  between(from: SourceFile, to: SourceFile): string {
    return specifierFor(this.placeOf(from.path)!, this.placeOf(to.path)!, this.ending);
  }

  /** How the moved code of `from` reaches what an import leads to. A path that still holds is kept as it is written. */
  specifierOf(from: SourceFile, edge: Import): string {
    const [importer, old] = [this.placeOf(from.path)!, edge.resolution.path];
    const place = old && this.placeOf(this.plan.selection.narrowed.get(edge)?.path ?? old);
    const holds =
      place &&
      isRelative(edge.specifier) &&
      relativeSpecifier(importer, place) === relativeSpecifier(edge.from.path, old);
    return holds ? edge.specifier : borrowedSpecifier(this.graph, edge, importer, this.ending, place);
  }

  /** Points the templates, styles and URLs of a moved file at where their files now are. */
  updateReferrals(path: string, edits: MagicString): void {
    const place = this.placeOf(path)!;
    for (const { specifier, start, end, path: old } of referralsOf(this.plan.selection, path)) {
      const target = this.placeOf(old) ?? old;
      if (relativeSpecifier(place, target) === relativeSpecifier(path, old)) continue;
      // The folder changes, and the rest stays as it is spelt: a stylesheet may leave out `_` and the extension.
      const written = joinPath(dirname(path), specifier);
      const depth = dirname(old) === written ? dirname(target) : joinPath(dirname(target), written.split('/').at(-1)!);
      edits.update(start, end, relativeSpecifier(place, written === old ? target : depth));
    }
  }
}
