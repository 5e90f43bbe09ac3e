import { type Graph, type Import, memoize, type ModuleFormat, type SourceFile } from '@nx-strata/model';
import { type Binding, type Cell, Module } from './module';

/** A cell that must be ready for a read to see its value: by the time of the read, or else by the time of `by`. */
export interface Need {
  cell: Cell;
  by?: Cell;
  /** What is missing until then. `import` is the variable that a CommonJS build keeps an import in. */
  lacks: 'binding' | 'property' | 'export' | 'import' | 'exports-object';
  /** For a top-level name: the file that declares it. */
  file?: SourceFile;
  /** For `export` and `import`: the statement that has to have run. */
  edge?: Import;
}

/** Where an exported name leads. */
export type Link = { needs: Need[] } & (
  | { binding: Binding }
  | { namespace: Module }
  /** A property of whatever was assigned to `module.exports`. */
  | { replaced: Binding; name: string }
  /** It may come from outside the files in hand. */
  | { far: SourceFile; name: string }
);

/** The modules of one cycle, and of whatever they turn out to need. */
export class Linker {
  readonly moduleOf: (file: SourceFile) => Module;

  constructor(
    readonly graph: Graph,
    /** The files whose order of loading is in question. */
    readonly near: ReadonlySet<SourceFile>,
    override: ModuleFormat | undefined,
  ) {
    this.moduleOf = memoize((file) => new Module(file, graph.sources, override));
  }

  /** Files outside the cycle whose names an ES module in it can reach before it has loaded them. */
  readonly #behind = new Set<Module>();

  mayBeLate(module: Module): boolean {
    return this.near.has(module.file) || this.#behind.has(module);
  }

  /** As `farLink`, for a name whose file may not have been loaded. */
  behind(file: SourceFile, name: string): Link | undefined {
    const link = this.farLink(file, name);
    if (link && 'binding' in link) this.#behind.add(link.binding.module);
    if (link && 'namespace' in link) this.#behind.add(link.namespace);
    return link;
  }

  readonly #links = memoize((_module: Module) => new Map<string, Link | undefined>());

  link(module: Module, name: string): Link | undefined {
    const links = this.#links(module);
    // Re-exports can lead in a circle.
    if (!links.has(name)) links.set(name, undefined).set(name, this.#follow(module, name));
    return links.get(name);
  }

  /** As `link`, for an `import`: a CommonJS file's default export is its `module.exports`. */
  imported(module: Module, name: string): Link | undefined {
    const isWhole = name === 'default' && (module.replacement || !module.file.hints.moduleSyntax);
    return name === '*' || (isWhole && !module.exports.has(name))
      ? { needs: [], namespace: module }
      : this.link(module, name);
  }

  /** Follows a name outside the cycle, where only the declaring file needs a summary. */
  farLink(file: SourceFile, name: string): Link | undefined {
    const origin = this.graph.origin(file, name);
    if (origin?.typeOnly || origin?.sort === 'type') return undefined;
    const link = origin
      ? this.imported(this.moduleOf(origin.file), origin.name)
      : this.imported(this.moduleOf(file), name);
    return link && 'far' in link ? undefined : link;
  }

  /** Every name that a module offers from inside the cycle. */
  namesOf(module: Module): string[] {
    const { offers, find } = this.#stars(module);
    find(undefined);
    return [...new Set([...module.exports.keys(), ...offers.keys()])];
  }

  #follow(start: Module, exported: string): Link | undefined {
    const needs: Need[] = [];
    const seen = new Set<string>();
    for (let [module, name] = [start, exported]; !seen.has(`${module.file.index} ${name}`);) {
      seen.add(`${module.file.index} ${name}`);
      const local = module.exports.get(name);
      if (local === undefined) {
        if (module.replacement) return { needs, replaced: module.replacement, name };
        const route = name === 'default' ? undefined : this.#stars(module).find(name);
        if (!route) return module.summary.stars.length > 0 ? this.#leave(module, name, needs) : undefined;
        needs.push(...this.#gates(route));
        module = this.moduleOf(route.at(-1)!.target!);
        continue;
      }
      const binding = module.bindings.get(local);
      if (binding) return { needs, binding };
      const source = module.imports.get(local);
      const edge = source && module.edgeAt(source.start);
      if (!edge?.target || edge.federated) return undefined;
      needs.push(...this.#gates([edge]));
      if (!this.near.has(edge.target)) return this.#outside(module, edge.target, source!.imported, needs);
      [module, name] = [this.moduleOf(edge.target), source!.imported];
      if (name === '*') return { needs, namespace: module };
    }
    return undefined;
  }

  /** In CommonJS a name is passed on when its statement runs, and `export *` copies only what it finds then. */
  #gates(route: readonly Import[]): Need[] {
    const needs: Need[] = [];
    let copy: Cell | undefined;
    for (const edge of route) {
      const barrel = this.near.has(edge.from) ? this.moduleOf(edge.from) : undefined;
      const cell = barrel?.format === 'commonjs' ? barrel.passed(edge) : undefined;
      if (cell) needs.push({ cell, by: copy, lacks: 'export', edge });
      copy = edge.form === 'export-all' || edge.form === 'require' ? cell : undefined;
    }
    return needs;
  }

  /** Follows a name that some `export *` may bring in from outside the cycle. */
  #leave(module: Module, name: string, needs: Need[]): Link | undefined {
    if (!this.mayBeLate(module)) return { needs, far: module.file, name };
    const origin = this.graph.origin(module.file, name);
    if (!origin || origin.typeOnly || origin.sort === 'type' || origin.file === module.file) return undefined;
    const last = origin.through.findLast(({ from }) => this.near.has(from))?.from ?? module.file;
    return this.#outside(this.moduleOf(last), origin.file, origin.name, [...needs, ...this.#gates(origin.through)]);
  }

  /** Once CommonJS has passed a name on, the file behind it has loaded. An ES module passes it on from the start. */
  #outside(barrel: Module, file: SourceFile, name: string, needs: Need[]): Link | undefined {
    if (!this.mayBeLate(barrel)) return { needs, far: file, name };
    const link = barrel.format === 'esm' ? this.behind(file, name) : this.farLink(file, name);
    return link ? { ...link, needs } : { needs, far: file, name };
  }

  /** Searches the `export *` statements depth first, and only as far as it has to. */
  readonly #stars = memoize((barrel: Module) => {
    interface Step {
      edge: Import;
      before?: Step;
    }
    const offers = new Map<string, Step>();
    const visited = new Set([barrel.file]);
    const stepsFrom = (module: Module, before?: Step): Step[] =>
      module.summary.stars
        .flatMap((start) => module.edgeAt(start) ?? [])
        .filter(({ target }) => target && this.near.has(target))
        .map((edge) => ({ edge, before }))
        .reverse();
    const pending = stepsFrom(barrel);
    const find = (name: string | undefined): Import[] | undefined => {
      for (let step; !offers.has(name!) && (step = pending.pop());) {
        if (visited.has(step.edge.target!)) continue;
        visited.add(step.edge.target!);
        const module = this.moduleOf(step.edge.target!);
        for (const offered of module.exports.keys()) if (!offers.has(offered)) offers.set(offered, step);
        for (const next of stepsFrom(module, step)) pending.push(next);
      }
      const route: Import[] = [];
      for (let step = offers.get(name!); step; step = step.before) route.push(step.edge);
      return route.length > 0 ? route.reverse() : undefined;
    };
    return { offers, find };
  });
}
