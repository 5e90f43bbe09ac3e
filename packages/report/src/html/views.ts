import {
  declaredHop,
  type Finding,
  getOrAdd,
  groupBy,
  type Import,
  LADDER,
  memoizeWeakly,
  once,
  type Stack,
  type Workspace,
} from '@nx-strata/model';
import { type Architecture, architectureOf, type Link, type Part } from '../architecture/architecture';
import { type Level, type Levels, levelsOf } from '../architecture/levels';
import { isProjectCycle } from '../architecture/picture';
import { fixesOf } from '../fixes';
import type { Band, Evidence, Fault, View, ViewEdge, ViewNode } from './data';

/** Imports listed per view. It keeps the file quick to open at any size. */
const MAX_EVIDENCE = 100_000;

interface Plan extends Architecture {
  stack: Stack | undefined;
  /** While no fix suggests a cut. */
  levels(): Levels;
}

/** The executor writes a report per project, all from one workspace. */
const plans = memoizeWeakly(plansOf);

export function viewsOf(workspace: Workspace, findings: Finding[]): { views: View[]; strings: string[] } {
  const strings = new Map<string, number>();
  const intern = (text: string): number => getOrAdd(strings, text, () => strings.size);
  const views = plans(workspace).map((plan) => viewOf(plan, workspace, findings, intern));
  return { views, strings: [...strings.keys()] };
}

function plansOf(workspace: Workspace): Plan[] {
  const { layering } = workspace;
  const across = layering.filter(({ within }) => !within);
  return [...(across.length > 0 ? across : [undefined]), ...layering.filter(({ within }) => within)].map((stack) => {
    const architecture = architectureOf(workspace, stack);
    return { ...architecture, stack, levels: once(() => levelsOf(architecture)) };
  });
}

function viewOf(plan: Plan, workspace: Workspace, findings: Finding[], intern: (text: string) => number): View {
  const { stack, links } = plan;
  const { order, levelOf, implied } = levelsFor(plan, findings);
  const bandKey = ({ rank, depth }: Level): number => (stack ? rank : depth);
  const keys = [...new Set(order.map((part) => bandKey(levelOf.get(part)!)))];
  const position = new Map(order.map((part, index) => [part, index]));
  const { ofPart, ofLink, atImport } = findingIndex(findings, workspace, stack);

  const nodes = order.map((part): ViewNode => {
    const { id, name, files, microfrontend, project } = part;
    const level = levelOf.get(part)!;
    const about = project && { root: project.root, type: project.type, tags: project.tags };
    const place = { band: keys.indexOf(bandKey(level)), row: stack ? level.depth : 0 };
    return { id, name, ...place, files, project: about, microfrontend, findings: ofPart(part) };
  });

  const total = links.reduce((sum, { imports }) => sum + imports.length, 0);
  const limit = total > MAX_EVIDENCE ? Math.max(3, Math.floor(MAX_EVIDENCE / links.length)) : Infinity;
  const evidenceOf = (edge: Import): Evidence => {
    const place: Evidence = [intern(edge.from.path), edge.line, intern(edge.specifier)];
    const kind = edge.from.test ? 'test' : edge.written;
    if (kind !== 'runtime') place.push(kind);
    return place;
  };
  const edges = links.map((link): ViewEdge => {
    const [from, to] = [position.get(link.from)!, position.get(link.to)!];
    const found = ofLink(link);
    const cyclic = link.cyclic || found.some((index) => isProjectCycle(findings[index]!));
    const breaksRule = found.some((index) => !isProjectCycle(findings[index]!));
    const fault: Fault | undefined = link.breach ?? (cyclic && to < from ? 'cycle' : breaksRule ? 'rule' : undefined);
    const blamed = new Set(found.length > 0 ? link.imports.filter((edge) => atImport(edge).length > 0) : []);
    return {
      from,
      to,
      kind: LADDER[link.step]!,
      federated: link.federated,
      fault,
      cyclic,
      implied: implied.has(link),
      imports: link.imports.length,
      evidence: [...new Set([...blamed, ...link.imports])].slice(0, limit).map(evidenceOf),
      declared: link.declared.map(declaredHop).map(({ file, line, note }) => ({ file, line, note })),
      findings: found,
    };
  });
  const name = stack ? (stack.name ?? 'Layers') : 'By depth';
  return { name, layered: stack !== undefined, bands: keys.map((key) => bandOf(key, stack)), nodes, edges };
}

function bandOf(key: number, stack: Stack | undefined): Band {
  if (!stack) return { name: `Depth ${key}`, declared: false };
  const layer = stack.layers[key];
  if (!layer) return { name: key < 0 ? 'No layer, used above' : 'No layer', declared: false };
  return { name: layer.name, declared: true, isolated: layer.isolated, reason: layer.reason };
}

/** So that the overview and a finding's fix blame the same edge of a cycle. */
function levelsFor(plan: Plan, findings: Finding[]): Levels {
  const steps = findings.filter(isProjectCycle).flatMap(({ suggestions }) => fixesOf(suggestions)[0] ?? []);
  const cuts = new Set(steps.flatMap((step) => step.cuts ?? []).map(({ from, to }) => `${from}\0${to}`));
  return cuts.size === 0 ? plan.levels() : levelsOf(plan, ({ from, to }) => cuts.has(`${from.name}\0${to.name}`));
}

/** Tells which findings, by index, concern a part, a link or an import. */
function findingIndex(
  findings: Finding[],
  { graph }: Workspace,
  stack: Stack | undefined,
): { ofPart(part: Part): number[]; ofLink(link: Link): number[]; atImport(edge: Import): number[] } {
  const byProject = new Map<string | undefined, number[]>();
  const byPlace = new Map<string, number[]>();
  for (const [index, finding] of findings.entries()) {
    const home = graph.projectAt(finding.file)?.name;
    for (const name of isProjectCycle(finding) ? finding.projects : [home])
      getOrAdd(byProject, name, () => []).push(index);
    // The imports on the way to an early read are not at fault, and a cycle of files is not one of boxes.
    if (/^(?:load-order|file-cycle)/.test(finding.rule)) continue;
    for (const { file, line, column } of isProjectCycle(finding) ? finding.path : finding.path.slice(0, 1))
      getOrAdd(byPlace, `${file}:${line}:${column}`, () => []).push(index);
  }
  const cyclesOf = groupBy(
    findings.flatMap((finding, index) =>
      isProjectCycle(finding) ? finding.projects.map((name) => ({ name, index })) : [],
    ),
    ({ name }) => name,
  );
  const atImport = ({ from, line, column }: Import): number[] => byPlace.get(`${from.path}:${line}:${column}`) ?? [];
  return {
    atImport,
    ofPart: ({ id, name, project, layer }) =>
      (byProject.get(project?.name) ?? []).filter((index) => {
        const file = graph.file(findings[index]!.file);
        return id === name || !file || file.project !== project || stack?.byFile[file.index] === layer;
      }),
    ofLink({ from, to, imports, cyclic, step }) {
      const around = (cyclic && cyclesOf.get(from.name)) || [];
      const shared = around.filter(({ index }) => {
        const top = Math.max(0, (LADDER as readonly string[]).indexOf(findings[index]!.kind));
        return step <= top && cyclesOf.get(to.name)?.some((other) => other.index === index);
      });
      return [...new Set([...imports.flatMap(atImport), ...shared.map(({ index }) => index)])].sort((a, b) => a - b);
    },
  };
}
