import {
  type DeclaredEdge,
  getOrAdd,
  type Graph,
  groupBy,
  type Import,
  leavesProject,
  notableImports,
  once,
  reachable,
  type SourceFile,
} from '@nx-strata/model';
import type { MovePlan } from '../move/plan';

/** All that makes one project depend on another. A file in no project counts as a project, named by its path. */
export interface Link {
  from: string;
  to: string;
  imports: Import[];
  declared: DeclaredEdge[];
}

/** What a new library does to the project graph. */
export interface Change {
  library: string;
  gone: ReadonlySet<Import>;
  usedBy: ReadonlySet<string>;
  uses: ReadonlySet<string>;
}

export function nodeOf(file: SourceFile): string {
  return file.project?.name ?? file.path;
}

export function nodeAt(edge: Import): string | undefined {
  return edge.toProject?.name ?? (edge.target && !edge.target.project ? edge.target.path : undefined);
}

export function changeOf({ selection, gone, users }: MovePlan, library: string): Change {
  const uses = new Set(selection.needs.flatMap(({ edge }) => nodeAt(edge) ?? []));
  return { library, gone, usedBy: new Set([...users].map(nodeOf)), uses };
}

/** The project graph, and copies of it with changes made. */
export class ProjectLinks {
  readonly #links = new Map<string, Map<string, Link>>();

  constructor(graph: Graph) {
    const linkFor = (from: string, to: string): Link =>
      getOrAdd(
        getOrAdd(this.#links, from, () => new Map<string, Link>()),
        to,
        () => ({ from, to, imports: [], declared: [] }),
      );
    notableImports(graph.files).outgoing.forEach((edge) => {
      if (!(edge.toProject ? leavesProject(edge) : edge.target && !edge.target.project)) return;
      const from = nodeOf(edge.from);
      const to = nodeAt(edge)!;
      (this.#links.get(from)?.get(to) ?? linkFor(from, to)).imports.push(edge);
    });
    for (const edge of graph.declared) linkFor(edge.from.name, edge.to.name).declared.push(edge);
  }

  from(node: string): Link[] {
    return [...(this.#links.get(node)?.values() ?? [])];
  }

  readonly #incoming = once(() =>
    groupBy(
      [...this.#links.values()].flatMap((links) => [...links.values()]),
      ({ to }) => to,
    ),
  );

  /** These nodes and all that depend on them, other than by a link that `isCut`. */
  dependents(nodes: Iterable<string>, isCut: (link: Link) => boolean = () => false): Set<string> {
    return reachable(nodes, {
      from: (node) => this.#incoming().get(node) ?? [],
      target: (link: Link) => (isCut(link) ? null : link.from),
    });
  }

  /** What a node depends on after the changes, made in order. `counts` picks the imports and links that matter. */
  after(
    changes: readonly Change[],
    counts: (link: Link, imports: Import[]) => boolean = () => true,
  ): (node: string) => string[] {
    return (node) => {
      const next = this.from(node).flatMap((link) => {
        const left =
          changes.length > 0
            ? link.imports.filter((edge) => !changes.some(({ gone }) => gone.has(edge)))
            : link.imports;
        // The generator takes a dependency out of package.json with its last import.
        const isEmptied =
          link.imports.length > 0 && left.length === 0 && link.declared.every(({ by }) => by === 'manifest');
        return !isEmptied && counts(link, left) ? link.to : [];
      });
      for (const [at, { library, usedBy, uses }] of changes.entries()) {
        if (usedBy.has(node)) next.push(library);
        if (library !== node) continue;
        // What it takes from a project may move on in a later step.
        const later = changes.slice(at + 1).filter((other) => [...uses].some((used) => other.usedBy.has(used)));
        next.push(...uses, ...later.map((other) => other.library));
      }
      return next;
    };
  }
}

export function reachedFrom(starts: Iterable<string>, next: (node: string) => string[]): Set<string> {
  return reachable<string, string>(starts, { from: next, target: (node) => node });
}
