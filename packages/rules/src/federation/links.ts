// The dependencies between microfrontends, each with its evidence at every step of the ladder.
import { microfrontendOf, Reach } from '@nx-strata/federation';
import {
  compare,
  DECLARED,
  declaredHop,
  getOrAdd,
  type Graph,
  type Hop,
  hopOf,
  type Import,
  isSourcePath,
  LADDER,
  memoize,
  type Microfrontend,
  ownerAt,
  type SourceFile,
  stepOf,
  writtenStepOf,
} from '@nx-strata/model';

/** A dependency that no import backs. */
interface Statement {
  step: number;
  federated: boolean;
  hop(): Hop;
}

export interface Link {
  from: Microfrontend;
  to: Microfrontend;
  /** The imports that enter `to`, from the files of `from` or of the libraries that it reaches. */
  imports: Import[];
  statements: Statement[];
}

/** Why a link holds. `chain` runs from the microfrontend's own file, through libraries, and is empty for a statement. */
export interface Evidence {
  step: number;
  chain: Import[];
  hops(): Hop[];
}

export class Links {
  readonly #links = new Map<Microfrontend, Map<Microfrontend, Link>>();
  readonly reach: Reach;

  /** `counts` says whether an import may be evidence. It is asked only about those that would be. */
  constructor(
    private readonly graph: Graph,
    private readonly counts: (edge: Import) => boolean = () => true,
  ) {
    const { microfrontends, uses = [] } = graph.federation;
    this.reach = new Reach(graph, microfrontends);
    for (const { edge, provider, consumers } of uses)
      for (const one of consumers) this.#link(one, provider)?.imports.push(edge);
    for (const file of graph.files) {
      for (const edge of file.imports) {
        const to = edge.target && !edge.federated && edge.toProject !== file.project && this.reach.ownerOf(edge.target);
        if (!to) continue;
        for (const one of this.reach.consumersOf(file)) {
          if (!one.configFiles.includes(file.path)) this.#link(one, to)?.imports.push(edge);
        }
      }
    }
    for (const one of microfrontends) {
      const state = (
        to: Microfrontend | undefined,
        kind: 'lazy' | 'declared',
        at: Pick<Hop, 'file' | 'line' | 'column'>,
        note: string,
      ): void => {
        const { file, line, column } = at;
        const hop = (): Hop => ({
          file,
          line,
          column,
          target: to!.configFile,
          kind,
          from: one.project.name,
          to: to!.project.name,
          note,
        });
        this.#link(one, to)?.statements.push({ step: LADDER.indexOf(kind), federated: true, hop });
      };
      for (const { provider, at } of one.statedUses) state(provider, 'lazy', at, 'listed in uses');
      for (const { provider, at, declared } of one.remotes)
        if (declared) state(provider, 'declared', at, 'listed in remotes');
    }
    for (const edge of graph.declared) {
      const [from, to] = [microfrontendOf(graph, edge.from), microfrontendOf(graph, edge.to)];
      if (from)
        this.#link(from, to)?.statements.push({ step: DECLARED, federated: false, hop: () => declaredHop(edge) });
    }
  }

  readonly from = memoize((one: Microfrontend): Link[] =>
    [...(this.#links.get(one)?.values() ?? [])].sort((a, b) => compare(a.to.project.name, b.to.project.name)),
  );

  /** The evidence at the lowest step, among the imports and statements that `keep` accepts. */
  evidence(link: Link, keep: (federated: boolean) => boolean = () => true): Evidence | undefined {
    for (let step = 0; step <= DECLARED; step++) {
      let best: Import[] | undefined;
      for (const edge of link.imports) {
        const chain = keep(edge.federated) && best?.length !== 1 ? this.chainTo(link.from, edge, step) : undefined;
        if (chain && chain.length < (best?.length ?? Infinity)) best = chain;
      }
      if (best) return { step, chain: best, hops: () => best.map(hopOf) };
      const statement = link.statements.find((one) => one.step === step && keep(one.federated));
      if (statement) return { step, chain: [], hops: () => [statement.hop()] };
    }
    return undefined;
  }

  /** The fewest imports, all at `step` or below, from a microfrontend's own files to the end of `last`. */
  chainTo(one: Microfrontend, last: Import, step: number): Import[] | undefined {
    if (!this.#holds(last, step)) return undefined;
    if (last.from.project === one.project) return [last];
    const cameBy = this.#searches(one)(step);
    if (!cameBy.has(last.from)) return undefined;
    const chain = [last];
    for (let edge = cameBy.get(last.from); edge; edge = cameBy.get(edge.from)) chain.push(edge);
    return chain.reverse();
  }

  #holds(edge: Import, step: number): boolean {
    return writtenStepOf(edge) <= step && stepOf(edge) <= step && this.counts(edge);
  }

  readonly #searches = memoize((one: Microfrontend) => {
    // Only the files that lead to a link are walked, because asking for an import's kind may parse its file.
    const leading = this.reach.leadingTo(this.from(one).flatMap(({ imports }) => imports.map(({ from }) => from)));
    return memoize((step: number) => {
      const cameBy = new Map<SourceFile, Import | undefined>(this.reach.ownFiles(one).map((file) => [file, undefined]));
      for (const file of cameBy.keys()) {
        for (const edge of file.imports) {
          const next = this.reach.libraryOf(edge);
          if (next && leading.has(next) && !cameBy.has(next) && this.#holds(edge, step)) cameBy.set(next, edge);
        }
      }
      return cameBy;
    });
  });

  #link(from: Microfrontend, to: Microfrontend | undefined): Link | undefined {
    if (!to || to === from) return undefined;
    const links = getOrAdd(this.#links, from, () => new Map<Microfrontend, Link>());
    return getOrAdd(links, to, () => ({ from, to, imports: [], statements: [] }));
  }
}

/** The projects at both ends of each import. Nx sees no federated edge, so any of them may be the one that changed. */
export function projectsOn(edges: readonly Import[]): string[] {
  return edges.flatMap(({ from, toProject, target }) =>
    [from.project, toProject, target?.project].flatMap((project) => project?.name ?? []),
  );
}

/**
 * A microfrontend's project, and those whose import maps name it. A library that its config imports
 * needs no mention: Nx sees that import, and reruns the microfrontend.
 */
export function projectsOf(graph: Graph, { project, configFiles }: Microfrontend): string[] {
  return [project.name, ...configFiles.flatMap((path) => (isSourcePath(path) ? [] : ownerAt(graph, path)))];
}
