import {
  type CycleEdge,
  type DeclaredEdge,
  getOrAdd,
  groupBy,
  type Import,
  LADDER,
  once,
  projectEdges,
  type RuleName,
  RULES,
  severityOf,
  stepOf,
  type Violation,
  type Workspace,
  writtenStepOf,
} from '@nx-strata/model';

/** An edge between two members of a cycle's group, with all that makes it. */
export interface TangleEdge extends CycleEdge {
  declared: DeclaredEdge[];
  /** The lowest step of the ladder among its imports. */
  step: number;
}

export interface Tangle {
  /** The step at which the group appears. */
  step: number;
  edges: TangleEdge[];
}

/** The step below the ladder's first. */
export const DEADLOCK = -1;
export const DECLARED = LADDER.indexOf('declared');

export type IsExcused = (rule: RuleName, edge: Import | DeclaredEdge) => boolean;

/** The highest step of the ladder that a cycle rule reports. */
export function topStepOf({ config }: Workspace, rule: RuleName): number {
  const isOn = (kind: string): boolean => RULES[rule].kinds.includes(kind) && severityOf(config, rule, kind) !== 'off';
  return Math.max(0, LADDER.findLastIndex(isOn));
}

/**
 * Lists the edges inside the group of a cycle. Unlike `Violation.edges`, it includes those above the
 * cycle's own step: they come to matter when a fix moves the cycle up the ladder, and are not new then.
 */
export function tangleReader(workspace: Workspace, isExcused: IsExcused): (cycle: Violation) => Tangle {
  const { graph } = workspace;
  const leaving = once(() => groupBy(projectEdges(graph), ({ from }) => from.name));
  const hasLooseLinks = once(() =>
    graph.files.some((file) => !file.project && file.imports.some((edge) => edge.toProject)),
  );

  return (cycle) => {
    const { rule, kind, members = [] } = cycle;
    const named = (LADDER as readonly string[]).indexOf(kind);
    const step = kind === 'deadlock' ? DEADLOCK : named >= 0 ? named : cycle.chain?.[0] ? stepOf(cycle.chain[0]) : 0;
    const top = Math.max(step, topStepOf(workspace, rule));
    const edges = new Map<string, TangleEdge>();
    const add = (from: string, to: string, imports: Import[], declared: DeclaredEdge[], most = Infinity): void => {
      const open = imports.filter((edge) => writtenStepOf(edge) <= top && !isExcused(rule, edge));
      const stated = declared.filter((edge) => !isExcused(rule, edge));
      let least = Math.min(most, stated.length > 0 ? DECLARED : Infinity);
      // One runtime import settles it, and each further look may parse a file.
      for (const edge of open) if (writtenStepOf(edge) < least) least = Math.min(least, stepOf(edge));
      if (least <= top)
        getOrAdd(edges, `${from}\0${to}`, () => ({ from, to, imports: open, declared: stated, step: least }));
    };

    // The rule's own list may parse every file in the group, so it is asked for only where it can add something.
    const isPlain = rule === 'file-cycle' || (rule === 'project-cycle' && !hasLooseLinks());
    const own = isPlain ? [] : (cycle.edges?.() ?? []);
    const nodes = new Set([...members, ...own.map(({ from }) => from)]);
    const counts = (edge: Import): boolean => rule === 'federation-cycle' || !edge.federated;
    for (const name of step === DEADLOCK ? [] : nodes) {
      if (rule === 'file-cycle') {
        const inside = graph
          .file(name)!
          .imports.filter((edge) => counts(edge) && edge.target && nodes.has(edge.target.path));
        for (const [to, imports] of groupBy(inside, (edge) => edge.target!.path)) add(name, to, imports, []);
      } else {
        for (const { to, imports, declared } of leaving().get(name) ?? [])
          if (nodes.has(to.name)) add(name, to.name, imports.filter(counts), declared);
      }
    }
    for (const { from, to, imports } of own) add(from, to, imports, [], step);
    return { step, edges: [...edges.values()] };
  };
}
