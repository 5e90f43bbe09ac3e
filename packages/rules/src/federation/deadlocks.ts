// Exposed modules that import each other statically. Each container waits for the other's module before it gives its own.
import {
  cyclicGroups,
  getOrAdd,
  type Graph,
  type Import,
  importersAmong,
  mayRunAtLoad,
  type Microfrontend,
  reachable,
  shortestPath,
  type SourceFile,
  stepOf,
} from '@nx-strata/model';

/** A file as one microfrontend bundles it. A library file is a different module in each. */
interface Module {
  owner: Microfrontend;
  file: SourceFile;
}

export interface Wait {
  from: Module;
  to: Module;
  edge: Import;
}

export interface Deadlock {
  members: Microfrontend[];
  /** A shortest cycle that starts with a federated import. */
  path: Wait[];
  /** The federated imports inside the group. */
  waits: Wait[];
  /** Every import inside the group. */
  all: Import[];
}

/** `suspects` are the microfrontends that lie on some cycle. */
export function deadlocksAmong(graph: Graph, suspects: Microfrontend[], counts: (edge: Import) => boolean): Deadlock[] {
  const modules = new Map(suspects.map((one) => [one, new Map<SourceFile, Module>()]));
  const moduleOf = (owner: Microfrontend, file: SourceFile): Module =>
    getOrAdd(modules.get(owner)!, file, () => ({ owner, file }));
  const uses = new Map(graph.federation.uses?.map((use) => [use.edge, use]));
  // Each owner has its own copy of every file that it bundles, so only those that lead to a remote are followed.
  const waiting = reachable(
    [...uses.keys()].filter(mayRunAtLoad).map(({ from }) => from),
    { from: importersAmong(graph.files, mayRunAtLoad), target: ({ from }) => from },
  );
  const known = new Map<Module, Wait[]>();
  const waitsOf = (from: Module): Wait[] =>
    getOrAdd(known, from, () =>
      from.file.imports.flatMap((edge) => {
        const use = uses.get(edge);
        const owner = use ? use.consumers.includes(from.owner) && use.provider : from.owner;
        const isStatic = edge.target && waiting.has(edge.target) && owner && modules.has(owner) && mayRunAtLoad(edge);
        return isStatic ? { from, to: moduleOf(owner, edge.target!), edge } : [];
      }),
    );
  const crosses = ({ from, to }: Wait): boolean => from.owner !== to.owner;
  const groupsOf = (nodes: Module[], keep: (wait: Wait) => boolean): Module[][] =>
    cyclicGroups(nodes, (node) =>
      waitsOf(node)
        .filter(keep)
        .map(({ to }) => to),
    ).filter((group) => group.some(({ owner }) => owner !== group[0]!.owner));

  const exposed = suspects.flatMap((one) =>
    one.exposes.flatMap(({ path }) => graph.file(path ?? '') ?? []).map((file) => moduleOf(one, file)),
  );
  const possible = groupsOf([...reachable(exposed, { from: waitsOf, target: ({ to }) => to })], () => true);
  return possible.flatMap((candidates) => {
    // Only now is each import asked whether the compiler erases it, which may parse its file.
    const inside = new Set(candidates);
    const holds = ({ to, edge }: Wait): boolean => inside.has(to) && stepOf(edge) === 0 && counts(edge);
    return groupsOf(candidates, holds).map((group) => {
      const members = new Set(group);
      const from = (node: Module): Wait[] => waitsOf(node).filter((wait) => members.has(wait.to) && holds(wait));
      const waits = group
        .flatMap(from)
        .filter(crosses)
        .sort((a, b) => a.edge.from.index - b.edge.from.index);
      const [first] = waits as [Wait];
      const back = shortestPath([first.to], (node) => node === first.from, { from, target: ({ to }) => to })!;
      const owners = new Set(group.map(({ owner }) => owner));
      return {
        members: suspects.filter((one) => owners.has(one)),
        path: [first, ...back],
        waits,
        all: group.flatMap(from).map(({ edge }) => edge),
      };
    });
  });
}
