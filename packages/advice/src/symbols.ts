import {
  allImporters,
  type Graph,
  groupBy,
  type Import,
  memoize,
  once,
  type Project,
  type SourceFile,
} from '@nx-strata/model';
import { bindings, type ExportedName, exportedNames, type ImportedName, isComponentPath } from '@nx-strata/source';
import { entriesOf } from './entries';
import { outline, type Outline, type Part } from './facts/outline';

/** Where the trail of an imported name ends. */
export type End =
  /** `local` is the name inside `file`. A component's default export has none. */
  | { at: 'declaration'; file: SourceFile; name: string; local: string; type: boolean }
  /** The name stands for all of `file`, as after `export * as name`. */
  | { at: 'module'; file: SourceFile }
  /** `edge` takes `name` from beyond the files that were searched. */
  | { at: 'outside'; edge: Import; name: string };

export interface Trail {
  /** Each file on the way, with the name that it exports. */
  stops: { file: SourceFile; name: string; type: boolean }[];
  /** Absent when nothing exports the name. */
  end?: End;
}

const NO_OUTLINE: Outline = { parts: [], members: {}, references: [], awaitable: [] };

/** The workspace at the level of names. It reads a file's facts only when asked about that file. */
export class Symbols {
  constructor(readonly graph: Graph) {}

  readonly outline = memoize((file: SourceFile) => this.graph.sources.analyse(file.path, outline) ?? NO_OUTLINE);

  readonly #bindings = memoize((file: SourceFile) => this.graph.sources.analyse(file.path, bindings));

  /** The names that a file exports other than by `export *`. */
  readonly ownExports = memoize(
    (file: SourceFile) =>
      new Map((this.graph.sources.analyse(file.path, exportedNames) ?? []).map((entry) => [entry.name, entry])),
  );

  /** The parts that declare each name: several for overloads and merged declarations. */
  readonly declarations = memoize((file: SourceFile): Map<string, Part[]> => {
    const pairs = this.outline(file).parts.flatMap((part) => part.names.map((name) => ({ name, part })));
    return new Map([...groupBy(pairs, ({ name }) => name)].map(([name, all]) => [name, all.map(({ part }) => part)]));
  });

  /** The import that binds each local name. */
  readonly importedLocals = memoize((file: SourceFile) => {
    const edges = file.imports.filter(({ form }) => form === 'import' || form === 'import-equals');
    return new Map(edges.flatMap((edge) => this.namesOf(edge).map((name) => [name.local, { edge, name }] as const)));
  });

  /** The imports that lead to each file. */
  readonly importers = once(() => allImporters(this.graph.files));

  readonly filesOf = once((): Map<Project | undefined, SourceFile[]> =>
    groupBy(this.graph.files, (file) => file.project),
  );

  readonly entries = memoize((project: Project | undefined) => entriesOf(this.graph, project));

  /** The names that an import or a named re-export binds. */
  namesOf({ from, start }: Import): ImportedName[] {
    return this.#bindings(from)?.imports.find((entry) => entry.start === start)?.names ?? [];
  }

  /** Announces that the names of these imports are about to be read. */
  prepareNames(edges: readonly Import[]): void {
    this.graph.sources.prepare(
      edges.map(({ from }) => from.path),
      [bindings],
    );
  }

  /** Announces that these files are about to be taken apart. */
  prepareOutlines(files: readonly SourceFile[]): void {
    this.graph.sources.prepare(
      files.map(({ path }) => path),
      [outline, bindings],
    );
  }

  readonly #remoteUses = once(() => new Set(this.graph.federation.uses?.map(({ edge }) => edge)));

  /** Whether an import loads a remote, in the workspace or outside it. */
  isRemote(edge: Import): boolean {
    return edge.federated || this.#remoteUses().has(edge);
  }

  /** The name that `export * as name` gives its module. */
  namespaceOf(edge: Import): string | undefined {
    if (edge.form !== 'export-all') return undefined;
    for (const entry of this.ownExports(edge.from).values())
      if ('from' in entry && entry.from === edge.start) return entry.name;
    return undefined;
  }

  /** Every name that a file exports. `open` means that an `export *` from outside the workspace adds more. */
  readonly allExports = memoize((barrel: SourceFile): { names: string[]; open: boolean } => {
    const names = new Set(isComponentPath(barrel.path) ? ['default'] : []);
    const files = new Set([barrel]);
    let open = false;
    for (const file of files) {
      for (const name of this.ownExports(file).keys()) if (file === barrel || name !== 'default') names.add(name);
      for (const { target } of this.#stars(file)) {
        if (target) files.add(target);
        else open = true;
      }
    }
    return { names: [...names], open };
  });

  /** The members that an import of a whole module reads, or undefined when it may read any. */
  membersOf(edge: Import): string[] | undefined {
    if (edge.form === 'side-effect') return [];
    return edge.form === 'export-all' ? undefined : (this.outline(edge.from).members[edge.start] ?? undefined);
  }

  /** The exports of its target that an import needs. */
  takenBy(edge: Import): string[] {
    const named = this.namesOf(edge).map(({ imported }) => imported);
    const isWhole = named.includes('*') || (edge.form !== 'import' && edge.form !== 'export');
    if (!isWhole || !edge.target) return named;
    const members = this.membersOf(edge) ?? this.allExports(edge.target).names;
    const isStar = edge.form === 'export-all' && !this.namespaceOf(edge);
    return [...named, ...members].filter((name) => name !== '*' && !(isStar && name === 'default'));
  }

  /** Follows a name that `edge` imports, for as long as the files on the way are `within`. */
  follow(edge: Import, name: string, within: (file: SourceFile) => boolean): Trail {
    if (!edge.target || !within(edge.target)) return { stops: [], end: { at: 'outside', edge, name } };
    return this.trace(edge.target, name, within);
  }

  trace(start: SourceFile, exported: string, within: (file: SourceFile) => boolean): Trail {
    const stops: Trail['stops'] = [];
    let [file, name] = [start, exported];
    while (name !== '*') {
      if (stops.some((stop) => stop.file === file && stop.name === name)) return { stops };
      const entry = this.ownExports(file).get(name) ?? defaultOfComponent(file, name);
      if (entry && 'sort' in entry) {
        const type = entry.sort === 'type';
        stops.push({ file, name, type: type || entry.typeOnly === true });
        return { stops, end: { at: 'declaration', file, name, local: entry.local ?? 'default', type } };
      }
      const edge = entry ? file.imports.find((other) => other.start === entry.from) : this.#starFor(file)(name);
      if (!edge) return { stops };
      stops.push({ file, name, type: entry?.typeOnly === true || edge.written === 'type' });
      name = entry?.imported ?? name;
      if (!edge.target || !within(edge.target)) return { stops, end: { at: 'outside', edge, name } };
      file = edge.target;
    }
    return { stops, end: { at: 'module', file } };
  }

  #stars(file: SourceFile): Import[] {
    return file.imports.filter((edge) => edge.form === 'export-all' && !this.namespaceOf(edge));
  }

  readonly #starFor = memoize((file: SourceFile) =>
    memoize((name: string): Import | undefined => {
      const direct = this.graph.origin(file, name)?.through[0];
      if (direct) return direct;
      // The name comes from a package, which `origin` does not follow.
      const stars = this.#stars(file);
      const named = stars.find(({ target }) => target && this.allExports(target).names.includes(name));
      const open = stars.filter(({ target }) => !target || this.allExports(target).open);
      return named ?? (open.length === 1 ? open[0] : undefined);
    }),
  );
}

function defaultOfComponent({ path }: SourceFile, name: string): ExportedName | undefined {
  return name === 'default' && isComponentPath(path) ? { name, sort: 'variable' } : undefined;
}
