import type * as Federation from '@nx-strata/federation';
import {
  compare,
  type Config,
  dirname,
  type Graph,
  joinPath,
  type Matcher,
  memoize,
  type PackageManifest,
  type Problem,
  type Project,
  type SourceFile,
} from '@nx-strata/model';
import { testMatcher } from '../config/test-files';
import { Documents } from '../disk/documents';
import type { Inputs } from '../disk/inputs';
import type { FileList } from '../disk/list-files';
import type { FactStore } from '../facts/fact-store';
import { declaredEdges } from '../projects/declared-edges';
import { type NxGraph, nxProjects, nxView } from '../projects/nx-projects';
import { workspacePackages } from '../projects/packages';
import { standaloneProjects } from '../projects/standalone';
import { FileIndex } from '../resolve/file-index';
import { TsconfigReader } from '../resolve/tsconfig';
import { TsconfigChoice } from '../resolve/tsconfig-choice';
import { prepareKinds } from './elision';
import { linkImports } from './link-imports';
import { originFinder } from './origins';
import { WorkspaceSources } from './workspace-sources';

/** A workspace after the listing and the first pass. */
export interface Scanned {
  root: string;
  config: Config;
  nxGraph?: NxGraph;
  list: FileList;
  sourcePaths: string[];
  /** By the config's `ignore`. */
  isIgnored: Matcher;
  inputs: Inputs;
  store: FactStore;
  report(problem: Problem): void;
  problems(): Problem[];
}

/** Finds the projects, and resolves every import. */
export function buildGraph(scanned: Scanned): Graph {
  const { root, config, nxGraph, list, sourcePaths, isIgnored, inputs, store, report } = scanned;
  const listed = new Set(list.paths);
  const documents = new Documents(inputs, listed, report);
  const members = workspacePackages(list.paths, documents);
  const packages = new Map<string, PackageManifest>();
  for (const member of members) if (member.name && !packages.has(member.name)) packages.set(member.name, member);
  const tsconfigs = new TsconfigChoice(list.paths, new TsconfigReader(root, documents, packages, inputs));
  const index = new FileIndex(listed, list.links, documents);
  const ignores = (path: string): boolean => list.ignores(path) || isIgnored(path);
  const sources = new WorkspaceSources(list.paths, { index, documents, tsconfigs, packages, inputs, ignores }, store);

  // A fixture or a template in an ignored folder is no project.
  const counts = (file: string): boolean => !isIgnored(file) || !isIgnored(joinPath(dirname(file), 'src/index.ts'));
  const projects = nxGraph
    ? nxProjects(nxGraph, documents)
    : standaloneProjects(
        list.paths.filter((path) => path.endsWith('.json') && counts(path)),
        members.filter(({ file }) => counts(file)),
        documents,
      );
  projects.sort((a, b) => compare(a.name, b.name));
  const projectAt = projectFinder(projects);

  const isTest = testMatcher(config);
  const files = sourcePaths.map((path, index): SourceFile => ({
    index,
    path,
    project: projectAt(path),
    test: isTest(path),
    imports: [],
    hints: {},
  }));
  const byPath = new Map<string, SourceFile>();
  for (const file of files) byPath.set(file.path, file);
  const graph: Graph = {
    root,
    projects,
    files,
    declared: [],
    federation: { microfrontends: [] },
    get problems() {
      return scanned.problems();
    },
    nx: nxGraph && nxView(nxGraph, documents),
    sources,
    file: (path) => byPath.get(path),
    projectAt,
    prepareKinds: (imports) => prepareKinds(sources, imports),
    origin: originFinder(sources),
  };
  linkImports(graph, sources.resolver, (file) => {
    const facts = store.facts(file.path)!;
    file.hints = facts.hints;
    if (facts.problem) report({ file: file.path, ...facts.problem });
    return facts;
  });
  // Loaded only now, since neither a worker nor a kept result needs it.
  (require('@nx-strata/federation') as typeof Federation).addFederation(graph, config);
  graph.declared = declaredEdges(graph, documents);
  return graph;
}

function projectFinder(projects: Project[]): Graph['projectAt'] {
  const byRoot = new Map(projects.map((project) => [project.root, project]));
  const inFolder: Graph['projectAt'] = memoize(
    (folder) => byRoot.get(folder) ?? (folder === '.' ? undefined : inFolder(dirname(folder))),
  );
  return (path) => byRoot.get(path) ?? inFolder(dirname(path));
}
