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
import { isProjectCycle, type Picture, type PictureEdge, type PictureNode } from './picture';

/** Past these, only the finding's own cycle and the suggested cuts are drawn. */
const WHOLE = { nodes: 10, edges: 22 };
const MAX_PATH = 24;
const MAX_OTHER_CUTS = 4;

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

/** What a picture is of: boxes that are projects or files, and the hops that join them. */
interface Subject {
  ofProjects: boolean;
  members: string[];
  hops: Hop[];
}

/** Draws a finding's cycle, with what one fix would change. Nothing for a finding that has nothing to draw. */
export function cyclePictures(
  workspace: Workspace,
): (finding: Finding, fix?: Suggestion[]) => CyclePictures | undefined {
  const edgesByProject = once(() => groupBy(projectEdges(workspace.graph), ({ from }) => from.name));

  /** What a project or a file depends on, with the imports behind each. */
  const outgoing = (node: string, ofProjects: boolean): [string, Import[]][] =>
    ofProjects
      ? (edgesByProject().get(node) ?? []).map(({ to, imports }) => [to.name, imports])
      : [...groupBy(workspace.graph.file(node)?.imports ?? [], ({ target }) => target?.path ?? '')];

  return (finding, fix = []) => {
    const libraries = fix.flatMap(({ library }) => library ?? []);
    const subject = subjectOf(finding, libraries.length > 0);
    if (!subject) return undefined;
    const { ofProjects, members, hops } = subject;
    const nodeAt = (file: string): string => workspace.graph.projectAt(file)?.name ?? file;
    const endsOf = (hop: Hop): [string, string] =>
      ofProjects ? [hop.from ?? nodeAt(hop.file), hop.to ?? nodeAt(hop.target)] : [hop.file, hop.target];
    const top = hops.reduce((most, { kind }) => Math.max(most, stepOfKind(kind)), stepOfKind(finding.kind));
    const counts = (edge: Import): boolean =>
      (!edge.federated || finding.rule === 'federation-cycle') && writtenStepOf(edge) <= top && stepOf(edge) <= top;

    const arrows = new Map<string, Arrow>();
    const arrow = (from: string, to: string, kind: string): Arrow =>
      getOrAdd(arrows, `${from}\0${to}`, () => {
        const behind = outgoing(from, ofProjects).find(([target]) => target === to)?.[1] ?? [];
        const imports = behind.filter(counts);
        return { from, to, imports, kind: imports.length > 0 ? LADDER[leastStep(imports)]! : kind };
      });
    const mark = (marked: Hop[], role: Arrow['role'], limit: number): void => {
      for (const hop of marked) {
        const [from, to] = endsOf(hop);
        const hasRoom = arrows.size < limit || arrows.has(`${from}\0${to}`);
        if (hasRoom && (from !== to || !ofProjects)) arrow(from, to, hop.kind).role = role;
      }
    };
    mark(hops, 'cycle', MAX_PATH);
    const drawn = (): string[] => [...arrows.values()].flatMap(({ from, to }) => [from, to]);
    const inside = new Set([...members, ...drawn()]);
    const cuts = fix.flatMap((step) => step.cuts ?? []).filter((hop) => endsOf(hop).every((end) => inside.has(end)));
    const isWhole = inside.size <= WHOLE.nodes;
    mark(cuts, 'cut', isWhole ? WHOLE.edges : arrows.size + MAX_OTHER_CUTS);
    const shown = isWhole ? inside : new Set(drawn());
    const others = [...shown].flatMap((from) =>
      outgoing(from, ofProjects)
        .filter(([to, imports]) => shown.has(to) && (LADDER[top] === 'declared' || imports.some(counts)))
        .map(([to]) => [from, to] as const),
    );
    if (others.length <= WHOLE.edges) for (const [from, to] of others) arrow(from, to, 'declared');
    if (arrows.size === 0) return undefined;

    // An import goes when it is cut, or when its file moves away with it.
    const gone = new Set([
      ...cuts.map(({ file, line }) => `${file}:${line}`),
      ...fix.flatMap(({ moves = [] }) => moves),
    ]);
    const stays = ({ from, line }: Import): boolean => !gone.has(`${from.path}:${line}`) && !gone.has(from.path);
    const before = pictureOf([...arrows.values()], subject, stays);
    return { before, after: ofProjects && libraries.length > 0 ? extracted(before, libraries) : undefined };
  };
}

function subjectOf({ rule, members, path }: Finding, extracts: boolean): Subject | undefined {
  if (members && rule.endsWith('-cycle')) return { ofProjects: isProjectCycle({ rule }), members, hops: path };
  if (rule.startsWith('load-order')) {
    // The cycle runs from the file that is late to the read of it.
    const late = path.findIndex(({ file }) => file === path.at(-1)!.target);
    const hops = path.slice(late).filter(({ file, target }) => file !== target);
    return late < 0 ? undefined : { ofProjects: false, members: [], hops };
  }
  return extracts ? { ofProjects: true, members: [], hops: path } : undefined;
}

function stepOfKind(kind: string): number {
  return Math.max(0, LADDER.indexOf((kind === 'worker' ? 'lazy' : kind) as LadderKind));
}

function pictureOf(arrows: Arrow[], { members, ofProjects }: Subject, stays: (edge: Import) => boolean): Picture {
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
      cut: role === 'cut' ? imports.filter((edge) => !stays(edge)).length : undefined,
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

function extracted(before: Picture, libraries: NonNullable<Suggestion['library']>[]): Picture {
  const nodes = [...before.nodes, ...libraries.map(({ name }): PictureNode => ({ name, added: true }))];
  const kept = before.edges
    .filter(({ role, cut = 0, imports }) => role !== 'cut' || cut < imports)
    .map(({ from, to, kind }) => ({ from, to, kind, imports: 0 }));
  const link = (from: number, to: number): PictureEdge => ({ from, to, kind: 'runtime', imports: 0, role: 'added' });
  const drawnAmong = (names: string[]): number[] =>
    nodes.flatMap(({ name }, index) => (names.includes(name) ? index : []));
  const added = libraries.flatMap(({ usedBy, uses }, index) => [
    ...drawnAmong(usedBy).map((user) => link(user, before.nodes.length + index)),
    ...drawnAmong(uses).map((used) => link(before.nodes.length + index, used)),
  ]);
  return { nodes, edges: [...kept, ...added], omitted: before.omitted };
}
