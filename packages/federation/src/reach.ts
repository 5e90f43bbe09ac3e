import {
  getOrAdd,
  type Graph,
  groupBy,
  type Import,
  importersAmong,
  memoize,
  type Microfrontend,
  once,
  type Project,
  reachable,
  type SourceFile,
} from '@nx-strata/model';

/** Which files each microfrontend bundles: its own, and the library files that they lead to. */
export class Reach {
  readonly #byProject: Map<Project | undefined, Microfrontend>;
  readonly #filesByProject: Map<Project | undefined, SourceFile[]>;
  readonly #asked = new Map<SourceFile, Microfrontend[]>();

  constructor(
    private readonly graph: Graph,
    private readonly microfrontends: readonly Microfrontend[],
  ) {
    this.#byProject = new Map(microfrontends.map((one) => [one.project, one]));
    this.#filesByProject = groupBy(graph.files, ({ project }) => project);
  }

  /** The microfrontend whose project holds the file. */
  ownerOf(file: SourceFile): Microfrontend | undefined {
    return this.#byProject.get(file.project);
  }

  /** Its project's files, and the library files that it exposes. */
  ownFiles(one: Microfrontend): SourceFile[] {
    return [...(this.#filesByProject.get(one.project) ?? []), ...this.#exposedLibraryFiles(one)];
  }

  /** The library file that an import brings into the bundle, if any. */
  libraryOf({ federated, target }: Import): SourceFile | undefined {
    return !federated && target && !this.ownerOf(target) ? target : undefined;
  }

  readonly filesOf = memoize((one: Microfrontend) =>
    reachable<SourceFile, Import>(this.ownFiles(one), {
      from: (file) => file.imports,
      target: (edge) => this.libraryOf(edge),
    }),
  );

  consumersOf(file: SourceFile): Microfrontend[] {
    const owner = this.ownerOf(file);
    if (owner) return [owner];
    // Searching back from a file costs about as much as searching on from a microfrontend, so the fewer are searched.
    if (this.#asked.size < this.microfrontends.length || this.#asked.has(file))
      return getOrAdd(this.#asked, file, () => this.#searchBack(file));
    return this.microfrontends.filter((one) => this.filesOf(one).has(file));
  }

  readonly #importers = once(() => importersAmong(this.graph.files, (edge) => Boolean(this.libraryOf(edge))));

  /** The files that lead to any of these through libraries, themselves included. */
  leadingTo(files: SourceFile[]): Set<SourceFile> {
    return reachable<SourceFile, Import>(files, {
      from: (file) => this.#importers()(file),
      target: (edge) => edge.from,
    });
  }

  #searchBack(file: SourceFile): Microfrontend[] {
    const leading = this.leadingTo([file]);
    const projects = new Set([...leading].map(({ project }) => project));
    return this.microfrontends.filter(
      (one) => projects.has(one.project) || this.#exposedLibraryFiles(one).some((exposed) => leading.has(exposed)),
    );
  }

  #exposedLibraryFiles({ exposes }: Microfrontend): SourceFile[] {
    return exposes.flatMap(({ path }) => this.graph.file(path ?? '') ?? []).filter((file) => !this.ownerOf(file));
  }
}
