import { getOrAdd, type Import, type SourceFile } from '@nx-strata/model';
import { identifierFor } from '../names';
import type { Trail } from '../symbols';
import { Obstacle, type Selection } from './selection';

/** A name that moved code can be imported by. */
export interface MovedName {
  /** The file that it was in. */
  file: SourceFile;
  /** What the file's counterpart in the library exports it as, or `*` for all of that file. */
  inner: string;
  /** What the library exports it as. */
  name: string;
  type: boolean;
}

/** The names of the moved code, and which of them the library's index exports. */
export class PublicApi {
  readonly exported = new Map<string, MovedName>();
  readonly #known = new Map<SourceFile, Map<string, MovedName>>();

  constructor(private readonly selection: Selection) {}

  /** Undefined for a name that stays. */
  imported(edge: Import, name: string): MovedName | undefined {
    return this.#ofTrail(this.selection.symbols.follow(edge, name, this.selection.scope));
  }

  ofExport(file: SourceFile, name: string): MovedName | undefined {
    return this.#ofTrail(this.selection.symbols.trace(file, name, this.selection.scope));
  }

  /** A moved declaration of a file that is split. Its new file exports it by its own name. */
  ofLocal(file: SourceFile, local: string): MovedName {
    const type = this.selection.symbols
      .declarations(file)
      .get(local)!
      .every((part) => part.type);
    return this.#name(file, local, local, type);
  }

  ofModule(file: SourceFile): MovedName {
    return this.#name(file, '*', `${identifierFor(file)}Module`, false);
  }

  /** Throws when another declaration has the name, unless the export is `optional`. */
  export(moved: MovedName, optional = false): MovedName {
    const holder = getOrAdd(this.exported, moved.name, () => moved);
    if (holder === moved || optional) return moved;
    // A helper that its file kept to itself has no name that anyone relies on.
    const helper = [moved, holder].find((one) => this.#isHelper(one));
    if (helper) {
      this.exported.set(moved.name, helper === moved ? holder : moved);
      helper.name = identifierFor(helper.file) + helper.name[0]!.toUpperCase() + helper.name.slice(1);
      this.export(helper);
      return moved;
    }
    const places = `${holder.file.path} and ${moved.file.path}`;
    throw new Obstacle(
      `the library would export two things named ${moved.name}, from ${places}. Rename one of them first`,
    );
  }

  #isHelper({ file, inner }: MovedName): boolean {
    const exports = [...this.selection.symbols.ownExports(file).values()];
    return (
      !this.selection.whole.has(file) &&
      !exports.some((entry) => 'sort' in entry && (entry.local ?? 'default') === inner)
    );
  }

  #ofTrail({ stops, end }: Trail): MovedName | undefined {
    const { selection } = this;
    if (end?.at === 'declaration') {
      if (!selection.moves(end.file, end.local)) return undefined;
      if (!selection.whole.has(end.file)) return this.ofLocal(end.file, end.local);
      return this.#name(end.file, end.name, end.name === 'default' ? end.local : end.name, stops.at(-1)!.type);
    }
    // The name only passes through, and moves with a barrel that does.
    const stop = end && stops.findLast(({ file }) => selection.whole.has(file));
    if (!stop) return undefined;
    const origin = selection.symbols.graph.origin(stop.file, stop.name);
    return this.#name(
      stop.file,
      stop.name,
      stop.name,
      stop.type || origin?.typeOnly === true || origin?.sort === 'type',
    );
  }

  #name(file: SourceFile, inner: string, name: string, type: boolean): MovedName {
    const known = getOrAdd(this.#known, file, () => new Map<string, MovedName>());
    return getOrAdd(known, inner, () => ({
      file,
      inner,
      name: name === 'default' ? nameOfDefault(this.selection, file) : name,
      type,
    }));
  }
}

function nameOfDefault({ symbols }: Selection, file: SourceFile): string {
  const name = identifierFor(file);
  const isTaken = symbols.ownExports(file).has(name) || symbols.declarations(file).has(name) || RESERVED.test(name);
  return isTaken ? `${name}Default` : name;
}

const RESERVED =
  /^(?:case|catch|class|const|debugger|default|delete|enum|export|function|import|interface|new|package|switch|this|throw|try|void)$/;
