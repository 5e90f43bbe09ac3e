import {
  type Finding,
  getOrAdd,
  groupBy,
  type Hop,
  type Import,
  LADDER,
  type LadderKind,
  once,
  projectEdges,
  stepOf,
  type Suggestion,
  type Workspace,
  writtenStepOf,
} from '@nx-strata/model';
import { leastStep } from './architecture';
import type { Picture, PictureEdge, PictureNode } from './picture';

/** Past these, only the finding's own cycle and the suggested cuts are drawn. */
const WHOLE = { nodes: 10, edges: 22 };
const MAX_ARROWS = 30;

export interface CyclePictures {
  before: Picture;
  /** Once the suggested library exists. */
  after?: Picture;
}

interface Arrow {
  from: string;
  to: string;
  kind: string;
  imports: Import[];
  role?: PictureEdge['role'];
}

/** Draws a finding's cycle, with what a suggestion would change. Nothing for a finding that is no cycle. */
export function cyclePictures({
  graph,
}: Workspace): (finding: Finding, suggestion?: Suggestion) => CyclePictures | undefined {
  const edgesByProject = once(() => groupBy(projectEdges(graph), ({ from }) => from.name));

  /** What a project or a file depends on, with the imports behind each. */
  const outgoing = (node: string, ofProjects: boolean): [string, Import[]][] =>
    ofProjects
      ? (edgesByProject().get(node) ?? []).map(({ to, imports }) => [to.name, imports])
      : [...groupBy(graph.file(node)?.imports ?? [], ({ target }) => target?.path ?? '')];

  return (finding, suggestion) => {
    const { rule, members, path } = finding;
    if (!members || !rule.endsWith('-cycle') || path.length === 0) return undefined;
    const ofProjects = rule === 'project-cycle' || rule === 'federation-cycle';
    const nodeAt = (file: string): string => (ofProjects ? (graph.projectAt(file)?.name ?? file) : file);
    const endsOf = (hop: Hop): [string, string] =>
      ofProjects ? [hop.from ?? nodeAt(hop.file), hop.to ?? nodeAt(hop.target)] : [hop.file, hop.target];
    const top = path.reduce((most, { kind }) => Math.max(most, stepOfKind(kind)), stepOfKind(finding.kind));
    const counts = (edge: Import): boolean =>
      (!edge.federated || rule === 'federation-cycle') && writtenStepOf(edge) <= top && stepOf(edge) <= top;

    const arrows = new Map<string, Arrow>();
    const arrow = (from: string, to: string, kind: string): Arrow =>
      getOrAdd(arrows, `${from}\0${to}`, () => {
        const behind = outgoing(from, ofProjects).find(([target]) => target === to)?.[1] ?? [];
        const imports = behind.filter(counts);
        return { from, to, imports, kind: imports.length > 0 ? LADDER[leastStep(imports)]! : kind };
      });
    const mark = (hops: Hop[], role: Arrow['role']): void => {
      for (const hop of hops) {
        const [from, to] = endsOf(hop);
        const isNew = !arrows.has(`${from}\0${to}`);
        if ((from === to && ofProjects) || (isNew && arrows.size >= MAX_ARROWS)) continue;
        arrow(from, to, hop.kind).role = role;
      }
    };
    mark(path, 'cycle');
    const inside = new Set([...members, ...[...arrows.values()].map(({ from }) => from)]);
    const cuts = (suggestion?.cuts ?? []).filter((hop) => endsOf(hop).every((end) => inside.has(end)));
    mark(cuts, 'cut');

    if (inside.size <= WHOLE.nodes) {
      const others = [...inside].flatMap((from) =>
        outgoing(from, ofProjects)
          .filter(([to, imports]) => inside.has(to) && (LADDER[top] === 'declared' || imports.some(counts)))
          .map(([to]) => [from, to] as const),
      );
      if (others.length <= WHOLE.edges) for (const [from, to] of others) arrow(from, to, 'declared');
    }

    const before = pictureOf([...arrows.values()], members, ofProjects);
    return { before, after: ofProjects && suggestion?.library ? extracted(before, suggestion.library) : undefined };
  };
}

function stepOfKind(kind: string): number {
  return Math.max(0, LADDER.indexOf((kind === 'worker' ? 'lazy' : kind) as LadderKind));
}

function pictureOf(arrows: Arrow[], members: string[], ofProjects: boolean): Picture {
  const names = [...new Set(arrows.flatMap(({ from, to }) => [from, to]))];
  const drawn = new Set(names);
  return {
    nodes: names.map((name): PictureNode => (ofProjects ? { name } : { name: shortName(name, names), path: name })),
    edges: arrows.map(({ from, to, kind, imports, role }) => ({
      from: names.indexOf(from),
      to: names.indexOf(to),
      kind,
      imports: imports.length,
      role,
    })),
    omitted: members.filter((member) => !drawn.has(member)).length,
  };
}

/** As little of the path as tells it from the others. `index.ts` alone never does. */
function shortName(path: string, all: string[]): string {
  const steps = path.split('/');
  for (let count = /^index\./.test(steps.at(-1)!) ? 2 : 1; count < steps.length; count++) {
    const end = steps.slice(-count).join('/');
    if (all.every((other) => other === path || !`/${other}`.endsWith(`/${end}`))) return end;
  }
  return path;
}

function extracted(before: Picture, library: NonNullable<Suggestion['library']>): Picture {
  const nodes: PictureNode[] = [...before.nodes, { name: library.name, added: true }];
  const added = nodes.length - 1;
  const kept = before.edges
    .filter(({ role }) => role !== 'cut')
    .map((edge) => ({ ...edge, imports: 0, role: undefined }));
  const link = (from: number, to: number): PictureEdge => ({ from, to, kind: 'runtime', imports: 0, role: 'added' });
  const drawnAmong = (names: string[]): number[] =>
    before.nodes.flatMap(({ name }, index) => (names.includes(name) ? index : []));
  const edges = [
    ...kept,
    ...drawnAmong(library.usedBy).map((user) => link(user, added)),
    ...drawnAmong(library.uses).map((used) => link(added, used)),
  ];
  return { nodes, edges, omitted: before.omitted };
}
