import {
  getOrAdd,
  type Graph,
  groupBy,
  type Import,
  memoize,
  type Microfrontend,
  type Project,
  reachable,
  type SourceFile,
} from '@nx-strata/model';

/** Which files each microfrontend bundles: its own, and the library files that they lead to. */
export class Reach {
  readonly #byProject: Map<Project | undefined, Microfrontend>;
  readonly #filesByProject: Map<Project | undefined, SourceFile[]>;
  #consumers?: Map<SourceFile, Microfrontend[]>;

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
  readonly ownFiles = memoize((one: Microfrontend): SourceFile[] => {
    const exposed = one.exposes.flatMap(({ path }) => this.graph.file(path ?? '') ?? []);
    return [...(this.#filesByProject.get(one.project) ?? []), ...exposed.filter((file) => !this.ownerOf(file))];
  });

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
    if (!this.#consumers) {
      this.#consumers = new Map();
      for (const one of this.microfrontends) {
        for (const reached of this.filesOf(one)) getOrAdd(this.#consumers, reached, () => []).push(one);
      }
    }
    return this.#consumers.get(file) ?? [];
  }
}
