import {
  compare,
  type Config,
  cyclicGroups,
  DECLARED,
  type DeclaredEdge,
  getOrAdd,
  type Graph,
  groupBy,
  type Import,
  LADDER,
  type Layer,
  leavesProject,
  type Project,
  severityOf,
  type Stack,
  stepOf,
  type Workspace,
  writtenStepOf,
} from '@nx-strata/model';

/** A box in a picture: a project, or its share of one layer where `files` spread it over several. */
export interface Part {
  /** Unique among the parts. */
  id: string;
  name: string;
  /** Absent for the files in no project. */
  project?: Project;
  layer?: Layer;
  files: number;
  microfrontend: boolean;
}

export interface Link {
  from: Part;
  to: Part;
  imports: Import[];
  declared: DeclaredEdge[];
  /** The index in `LADDER` of its strongest evidence. */
  step: number;
  /** All its imports go through a remote. */
  federated: boolean;
  /** How it breaks the stack, whether or not that is excused. Tests and declarations break nothing. */
  breach?: 'upward' | 'isolated';
  /** Its projects are in a cycle with no weaker edge than this one, and that kind of cycle is not switched off. */
  cyclic: boolean;
}

export interface Architecture {
  parts: Part[];
  links: Link[];
}

const LOOSE = '(no project)';

/** The workspace as boxes and arrows, cut by the layers of one stack. */
export function architectureOf({ graph, config }: Workspace, stack: Stack | undefined): Architecture {
  const { byProject, byFile } = partsOf(graph, stack);
  const links = new Map<Part, Map<Part, Link>>();
  const linkFor = (from: Part, to: Part): Link =>
    getOrAdd(
      getOrAdd(links, from, () => new Map<Part, Link>()),
      to,
      () => ({ from, to, imports: [], declared: [], step: DECLARED, federated: false, cyclic: false }),
    );
  const targetOf = (edge: Import): Part | undefined => {
    // A root project's tooling is no dependency of those that import it.
    const isTooling = edge.target?.project && edge.target.project !== edge.from.project && !edge.toProject;
    if (edge.target) return isTooling ? undefined : byFile[edge.target.index];
    const { path } = edge.resolution;
    const parts = (path && edge.toProject) || leavesProject(edge) ? byProject.get(edge.toProject) : undefined;
    const layer = path && parts && parts.length > 1 ? stack?.layerAt(path, edge.toProject) : undefined;
    return parts?.find((part) => part.layer === layer) ?? (leavesProject(edge) ? parts?.[0] : undefined);
  };

  for (const file of graph.files) {
    const from = byFile[file.index];
    if (!from) continue;
    for (const edge of file.imports) {
      const to = targetOf(edge);
      if (!to || to === from || (to.project === from.project ? file.test : stack?.within)) continue;
      linkFor(from, to).imports.push(edge);
    }
  }
  for (const edge of stack?.within ? [] : graph.declared) {
    const [sources, targets] = [byProject.get(edge.from)!, byProject.get(edge.to)!];
    const backed = sources.flatMap((from) => targets.flatMap((to) => links.get(from)?.get(to) ?? []));
    if (edge.from !== edge.to) (backed[0] ?? linkFor(sources.at(-1)!, targets[0]!)).declared.push(edge);
  }

  const all = [...links.values()].flatMap((byTarget) => [...byTarget.values()]);
  for (const link of all) {
    link.step = leastStep(link.imports);
    link.federated = link.imports.length > 0 && link.imports.every(({ federated }) => federated);
    link.breach = breachOf(link);
  }
  markCycles(graph.projects, all, config);
  const linked = new Set(all.flatMap(({ from, to }) => [from, to]));
  return {
    // Root configs and scripts that touch no project are not architecture.
    parts: [...byProject.values()]
      .flat()
      .filter((part) => part.project || part.layer || linked.has(part) || graph.projects.length === 0),
    links: all.sort((a, b) => compare(a.from.id, b.from.id) || compare(a.to.id, b.to.id)),
  };
}

/** The strongest kind among imports, or `declared` for none. It stops parsing files once the answer is known. */
export function leastStep(imports: readonly Import[]): number {
  let least = DECLARED;
  for (const edge of imports) if (writtenStepOf(edge) < least) least = Math.min(least, stepOf(edge));
  return least;
}

/** Each project's parts, lowest layer first, and each file's part. */
function partsOf(
  graph: Graph,
  stack: Stack | undefined,
): { byProject: Map<Project | undefined, Part[]>; byFile: (Part | undefined)[] } {
  const microfrontends = new Set(graph.federation.microfrontends.map(({ project }) => project));
  const filesOf = groupBy(graph.files, ({ project }) => project);
  const byProject = new Map<Project | undefined, Part[]>();
  const byFile = new Array<Part | undefined>(graph.files.length);
  for (const project of stack?.within ?? [...graph.projects, ...(filesOf.has(undefined) ? [undefined] : [])]) {
    const files = filesOf.get(project) ?? [];
    const layers = new Set(files.filter(({ test }) => !test).map(({ index }) => stack?.byFile[index]));
    if (layers.size === 0) layers.add(project && stack?.layerAt(project.configFile, project));
    const name = project?.name ?? LOOSE;
    const parts = [...layers]
      .sort((a, b) => (a?.rank ?? Number.MAX_VALUE) - (b?.rank ?? Number.MAX_VALUE))
      .map((layer) => {
        const id = layers.size > 1 ? `${name} (${layer?.name ?? 'no layer'})` : name;
        return {
          id,
          name,
          project,
          layer,
          files: 0,
          microfrontend: project !== undefined && microfrontends.has(project),
        };
      });
    byProject.set(project, parts);
    for (const { index } of files) {
      const part = parts.find(({ layer }) => layer === stack?.byFile[index]) ?? parts.at(-1)!;
      part.files++;
      byFile[index] = part;
    }
  }
  return { byProject, byFile };
}

function breachOf({ from, to, imports }: Link): Link['breach'] {
  if (!from.layer || !to.layer || imports.every((edge) => edge.from.test)) return undefined;
  if (to.layer.rank > from.layer.rank) return 'upward';
  return to.layer === from.layer && from.layer.isolated && from.project && to.project ? 'isolated' : undefined;
}

/** Step by step, or one import in a test would mark every runtime edge of a workspace as cyclic. */
function markCycles(projects: Project[], links: Link[], config: Config): void {
  const between = links.filter(({ from, to }) => from.project && to.project && from.project !== to.project);
  const outgoing = groupBy(between, ({ from }) => from.project);
  for (const step of new Set(between.map((link) => link.step))) {
    const groups = cyclicGroups(projects, (project) =>
      (outgoing.get(project) ?? []).flatMap((link) => (link.step <= step ? link.to.project! : [])),
    );
    const groupOf = new Map(groups.flatMap((group) => group.map((project) => [project, group] as const)));
    for (const link of between) {
      const group = link.step === step && groupOf.get(link.from.project!);
      if (!group || group !== groupOf.get(link.to.project!)) continue;
      link.cyclic = severityOf(config, link.federated ? 'federation-cycle' : 'project-cycle', LADDER[step]!) !== 'off';
    }
  }
}
