import { memoize } from './collections';
import type { Config, LayerConfig, StackConfig } from './config';
import { StrataError } from './errors';
import { pathMatcher } from './globs';
import type { Graph, Project } from './graph';
import { below, dirname } from './paths';
import { matchProjects, nearestPattern } from './project-patterns';
import { didYouMean } from './words';

export interface Layer extends LayerConfig {
  /** 0 for the lowest. */
  rank: number;
}

export interface Stack {
  /** Absent for the config's top-level `layers`. */
  name?: string;
  reason?: string;
  /** Lowest first. */
  layers: Layer[];
  /** The projects that it repeats in. Imports between projects are then not its business. */
  within?: ReadonlySet<Project>;
  /** The layer of each of `Graph.files`. */
  byFile: (Layer | undefined)[];
  /** The layer of any path in a project, even of a file or a project that is only planned. */
  layerAt(path: string, project: Project | undefined): Layer | undefined;
}

/** Every stack that has layers, the top-level one first. */
export type Layering = Stack[];

type ConfigPath = (string | number)[];

/** Puts each file in its layers. Throws for a layer that selects nothing and for an overlap. */
export function assignLayers(graph: Graph, config: Config): Layering {
  const stacks: [Partial<StackConfig>, ConfigPath][] = [
    [{ layers: config.layers }, []],
    ...(config.stacks ?? []).map((stack, index): [StackConfig, ConfigPath] => [stack, ['stacks', index]]),
  ];
  return stacks.filter(([stack]) => stack.layers?.length).map(([stack, at]) => buildStack(graph, config, stack, at));
}

function buildStack(graph: Graph, config: Config, stack: Partial<StackConfig>, at: ConfigPath): Stack {
  const fail = (cause: string, ...path: ConfigPath): never => {
    throw new StrataError(cause, config.locate([...at, ...path]));
  };
  const select = (patterns: string[], owner: string, ...path: ConfigPath): Set<Project> => {
    const projects = matchProjects(patterns, graph.projects);
    if (projects.length > 0) return new Set(projects);
    const hint = nearestPattern(patterns, graph.projects);
    return fail(`${owner} selects nothing: no project matches ${quoted(patterns)}.${hint}`, ...path);
  };

  const within = stack.within && select(stack.within, `Stack "${stack.name}"`, 'within');
  const selectors = (stack.layers ?? []).map((written, rank) => ({
    layer: { ...written, rank },
    files: written.files && pathMatcher(written.files),
    projects: written.projects && select(written.projects, `Layer "${written.name}"`, 'layers', rank, 'projects'),
  }));
  const known = new Set(graph.projects);
  const selectorsFor = memoize((project: Project | undefined) =>
    selectors.filter(({ layer, projects }) => {
      if (!projects || !project) return !projects;
      if (known.has(project)) return projects.has(project);
      return matchProjects(layer.projects ?? [], [...graph.projects, project]).includes(project);
    }),
  );
  const isWithin = memoize(
    (project: Project) =>
      within?.has(project) || (!known.has(project) && matchProjects(stack.within ?? [], [project]).length > 0),
  );
  const candidates = (path: string, project: Project | undefined): Layer[] => {
    if (within && !(project && isWithin(project))) return [];
    const local = within && project ? below(project.root, path) : path;
    const possible = selectorsFor(project);
    const byFiles = possible.filter(({ files }) => files?.(local));
    return (byFiles.length > 0 ? byFiles : possible.filter(({ files }) => !files)).map(({ layer }) => layer);
  };

  const byFile = graph.files.map(({ path, project }) => {
    const [layer, other] = candidates(path, project);
    if (layer && other) {
      const cause = `${path} is in two layers, "${layer.name}" and "${other.name}". Exclude it from one with "!".`;
      fail(cause, 'layers', other.rank);
    }
    return layer;
  });
  const used = new Set(byFile);
  for (const { layer } of selectors) {
    if (!layer.files || used.has(layer)) continue;
    const hint = within ? ' With "within", globs start at each project\'s root.' : nearestGlob(layer.files, graph);
    const where = layer.projects ? ` in ${quoted(layer.projects)}` : '';
    const cause = `Layer "${layer.name}" selects nothing: no source file${where} matches ${quoted(layer.files)}.${hint}`;
    fail(cause, 'layers', layer.rank, 'files');
  }

  const layers = selectors.map(({ layer }) => layer);
  const layerAt: Stack['layerAt'] = (path, project) => candidates(path, project)[0];
  return { name: stack.name, reason: stack.reason, layers, within, byFile, layerAt };
}

function quoted(patterns: string[]): string {
  return patterns.map((pattern) => `"${pattern}"`).join(', ');
}

/** Tries the glob's wildcards on each real folder, since the typo is usually in its fixed start. */
function nearestGlob([glob = '']: string[], graph: Graph): string {
  const tail = /\/[^/]*[*?{].*$/.exec(glob)?.[0];
  const spellings = new Set<string>();
  for (const { path } of graph.files) {
    if (!tail) spellings.add(path);
    for (let folder = dirname(path); folder !== '.'; folder = dirname(folder)) spellings.add(folder + (tail ?? ''));
  }
  return didYouMean(glob, [...spellings]);
}
