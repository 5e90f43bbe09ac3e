import { getOrAdd, type Import, isDeclarationPath, isSourcePath, type SourceFile } from '@nx-strata/model';
import { type ImportedName, isComponentPath } from '@nx-strata/source';
import type { Part } from '../facts/outline';
import type { End, Symbols } from '../symbols';

/** The code cannot move as asked. The message says why, to the user. */
export class Obstacle extends Error {}

/** Something that the moved code takes from a file that stays, or from a package. */
export interface Need {
  /** The file whose moved code needs it. */
  file: SourceFile;
  edge: Import;
  /** Absent for all of the module. */
  name?: string;
}

/**
 * Some code together with all that it needs from the files in `scope`: the one notion of what moves,
 * for suggestions and for the generator.
 */
export class Selection {
  readonly whole = new Set<SourceFile>();
  /** The moved parts of every file that gives up any, whole files included. */
  readonly parts = new Map<SourceFile, Set<Part>>();
  readonly needs: Need[] = [];
  /** The imports of stylesheets and other files that are not code, which go along. */
  readonly assetImports = new Set<Import>();
  /** Which files the moved code of each file imports, among those that move. */
  readonly links = new Map<SourceFile, Set<SourceFile>>();
  /** Imports of a whole module in moved code whose members are all in one file, which they will lead to. */
  readonly narrowed = new Map<Import, SourceFile>();
  readonly #queue: (() => void)[] = [];
  readonly #unsettled = new Set<SourceFile>();

  constructor(
    readonly symbols: Symbols,
    readonly scope: (file: SourceFile) => boolean,
    private readonly maxFiles = Infinity,
  ) {}

  addFile(file: SourceFile): void {
    if (this.whole.has(file)) return;
    if (this.symbols.outline(file).commonjs) {
      throw new Obstacle(`${file.path} exports through CommonJS, so its names cannot be followed`);
    }
    this.whole.add(file);
    const taken = this.#partsOf(file);
    for (const part of this.symbols.outline(file).parts) taken.add(part);
    this.#queue.push(() => file.imports.forEach((edge) => this.#need(edge, this.symbols.namesOf(edge))));
  }

  /** Adds what a name's trail ends at. */
  add(end: End & { at: 'declaration' | 'module' }): void {
    const parts = end.at === 'declaration' ? this.symbols.declarations(end.file).get(end.local) : undefined;
    if (!parts) this.addFile(end.file);
    for (const part of parts ?? []) this.addPart(end.file, part);
  }

  addPart(file: SourceFile, part: Part): void {
    if (isComponentPath(file.path) || isDeclarationPath(file.path) || this.symbols.outline(file).commonjs) {
      return this.addFile(file);
    }
    const taken = this.#partsOf(file);
    if (taken.has(part)) return;
    taken.add(part);
    this.#unsettled.add(file);
    this.#queue.push(() => {
      for (const name of this.usesOf(file, part)) {
        for (const other of this.symbols.declarations(file).get(name) ?? []) this.addPart(file, other);
        const imported = this.symbols.importedLocals(file).get(name);
        if (imported) this.#need(imported.edge, [imported.name]);
      }
      for (const name of part.names)
        for (const same of this.symbols.declarations(file).get(name)!) this.addPart(file, same);
      for (const edge of file.imports) {
        if (isIn(edge, part) || (edge.form === 'side-effect' && !part.type)) this.#need(edge, []);
      }
    });
  }

  /** Takes in everything that the added code needs. Throws an `Obstacle` where that cannot be done. */
  close(): this {
    while (this.#queue.length > 0 || this.#unsettled.size > 0) {
      for (const step of this.#queue) step();
      this.#queue.length = 0;
      for (const file of [...this.#unsettled]) {
        this.#unsettled.delete(file);
        if (!this.whole.has(file)) this.#settle(file);
      }
    }
    return this;
  }

  /** Whether the declaration of a file's top-level name moves. */
  moves(file: SourceFile, local: string): boolean {
    const part = this.parts.has(file) && this.symbols.declarations(file).get(local)?.[0];
    return this.whole.has(file) || (!!part && this.parts.get(file)!.has(part));
  }

  /** The top-level names that a part needs, with the one that classic JSX needs unsaid. */
  usesOf(file: SourceFile, part: Part): string[] {
    const options = part.jsx && this.symbols.graph.sources.compilerOptions(file.path);
    if (!options || options.jsx?.startsWith('react-jsx')) return part.uses;
    return [...part.uses, String(options.jsxFactory ?? 'React').split('.')[0]!];
  }

  /** Files, and `file#name` for the declarations of a file that is split. */
  get labels(): string[] {
    return [...this.parts].flatMap(([file, parts]) =>
      this.whole.has(file)
        ? file.path
        : [...new Set([...parts].flatMap(({ names }) => names))].map((name) => `${file.path}#${name}`),
    );
  }

  /** A measure of the work and the risk: the code's length, and more for each file. */
  get cost(): number {
    let cost = 0;
    for (const parts of this.parts.values()) for (const { start, end } of parts) cost += end - start;
    return cost + 200 * this.parts.size;
  }

  /** Whether a part reaches, through the declarations of its own file, a name that passes `test`. */
  reaches(file: SourceFile, part: Part, test: (name: string) => boolean): boolean {
    const names = new Set(part.uses);
    for (const name of names) {
      if (test(name)) return true;
      for (const other of this.symbols.declarations(file).get(name) ?? []) other.uses.forEach((use) => names.add(use));
    }
    return false;
  }

  #partsOf(file: SourceFile): Set<Part> {
    const parts = getOrAdd(this.parts, file, () => new Set<Part>());
    if (this.parts.size > this.maxFiles) throw new Obstacle(`more than ${this.maxFiles} files would have to move`);
    return parts;
  }

  /** Adds the parts that cannot be parted from the moved ones, and the whole file when nothing else is left. */
  #settle(file: SourceFile): void {
    const { parts } = this.symbols.outline(file);
    const taken = this.parts.get(file)!;
    const moved = (name: string): Part[] =>
      this.symbols
        .declarations(file)
        .get(name)
        ?.filter((part) => taken.has(part)) ?? [];
    const left = parts.filter((part) => !taken.has(part));
    for (const part of left) {
      // An imported name cannot be assigned, and what sets a value up must run for all who use it.
      const assigns = part.assigns?.some((name) => moved(name).length > 0);
      const touches = part.runs === 'bare' && part.uses.some((name) => moved(name).some(({ type }) => !type));
      const acts = part.runs === 'bare' || part.runs === 'acts';
      if (assigns || touches || (acts && this.reaches(file, part, (name) => moved(name).some(({ holds }) => holds)))) {
        this.addPart(file, part);
      }
    }
    const imported = this.symbols.importedLocals(file);
    const isLeftover = (part: Part): boolean =>
      taken.has(part) || (!!part.runs && part.names.length === 0 && !part.uses.some((name) => imported.has(name)));
    const passesOn =
      file.imports.some(({ form }) => form === 'export-all') ||
      [...this.symbols.ownExports(file).values()].some((entry) => 'from' in entry);
    if (!passesOn && left.every(isLeftover) && this.#queue.length === 0) this.addFile(file);
  }

  /** The members that are read from a module, if one file declares them all by those names. */
  #narrow(edge: Import): string[] | undefined {
    const members = this.symbols.membersOf(edge) ?? [];
    const homes = new Set(
      members.map((member) => {
        const { end } = this.symbols.follow(edge, member, this.scope);
        return end?.at === 'declaration' && end.name === member && end.local === member ? end.file : undefined;
      }),
    );
    const [home] = homes;
    if (!home || homes.size > 1 || home === edge.from) return undefined;
    this.narrowed.set(edge, home);
    return members;
  }

  #need(edge: Import, names: ImportedName[]): void {
    const { from: file, target, resolution, form } = edge;
    const place = `${file.path}:${edge.line}`;
    if (form === 'glob')
      throw new Obstacle(`${place} imports files by a pattern, which would match others after a move`);
    if (resolution.unresolved) throw new Obstacle(`${place} imports "${edge.specifier}", which leads nowhere`);
    if (!target && resolution.path && !isSourcePath(resolution.path) && edge.toProject === file.project) {
      return void this.assetImports.add(edge);
    }
    if (!target || !this.scope(target)) {
      for (const { imported } of names) this.needs.push({ file, edge, name: imported });
      if (names.length === 0) this.needs.push({ file, edge });
      return;
    }
    if (form === 'loader' && !(edge.start in this.symbols.outline(file).members)) {
      throw new Obstacle(`${place} loads "${edge.specifier}" through a function that cannot be rewritten`);
    }
    const links = getOrAdd(this.links, file, () => new Set<SourceFile>());
    const imported = names.length > 0 ? names.map((name) => name.imported) : ['*'];
    for (const name of (imported.join() === '*' && this.#narrow(edge)) || imported) {
      const { end } = this.symbols.follow(edge, name, this.scope);
      if (!end) throw new Obstacle(`${place} imports ${name}, whose declaration could not be found`);
      if (end.at === 'outside') this.needs.push({ file, edge: end.edge, name: end.name });
      else {
        links.add(end.file);
        this.add(end);
      }
    }
  }
}

export function isIn({ start }: { start: number }, part: { start: number; end: number }): boolean {
  return start >= part.start && start < part.end;
}
