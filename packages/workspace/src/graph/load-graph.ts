import { addFederation } from '@nx-strata/federation';
import {
  compare,
  type Config,
  dirname,
  type Graph,
  isSourcePath,
  joinPath,
  memoize,
  type PackageManifest,
  pathMatcher,
  type Problem,
  type Project,
  type SourceFile,
} from '@nx-strata/model';
import { testMatcher } from '../config/test-files';
import { Documents } from '../disk/documents';
import { listFiles } from '../disk/list-files';
import { type FactOptions, FactStore } from '../facts/fact-store';
import { declaredEdges } from '../projects/declared-edges';
import { type NxGraph, nxProjects, nxView } from '../projects/nx-projects';
import { workspacePackages } from '../projects/packages';
import { standaloneProjects } from '../projects/standalone';
import { FileIndex } from '../resolve/file-index';
import { Installed } from '../resolve/installed';
import { TsconfigReader } from '../resolve/tsconfig';
import { TsconfigChoice } from '../resolve/tsconfig-choice';
import { linkImports } from './link-imports';
import { originFinder } from './origins';
import { WorkspaceSources } from './workspace-sources';

export interface GraphOptions extends FactOptions {
  /** Without it, projects are read from the workspace's own files. */
  nxGraph?: NxGraph;
}

export interface OpenGraph {
  graph: Graph;
  /** Saves the cache. Call it last, so that what rules and reports parsed is saved too. */
  close(): void;
}

/** Builds the graph of the workspace whose real, absolute path is `root`. */
export function loadGraph(root: string, config: Config, options: GraphOptions): OpenGraph {
  const isIgnored = pathMatcher(config.ignore ?? []);
  const problems = new Map<string, Problem>();
  const report = (problem: Problem): void => {
    const key = `${problem.file}\0${problem.message}`;
    if (!isIgnored(problem.file) && !problems.has(key)) problems.set(key, problem);
  };
  const store = new FactStore(root, options, report);
  const list = listFiles(root, (count) => store.expect(count));
  list.problems.forEach(report);

  const sourcePaths = list.paths.filter((path) => isSourcePath(path) && !isIgnored(path));
  store.scan(sourcePaths);

  const listed = new Set(list.paths);
  const documents = new Documents(root, listed, report);
  const members = workspacePackages(list.paths, documents);
  const packages = new Map<string, PackageManifest>();
  for (const member of members) if (member.name && !packages.has(member.name)) packages.set(member.name, member);
  const installed = new Installed(root);
  const tsconfigs = new TsconfigChoice(list.paths, new TsconfigReader(root, documents, packages, installed));
  const index = new FileIndex(listed, list.links, documents);
  const ignores = (path: string): boolean => list.ignores(path) || isIgnored(path);
  const sources = new WorkspaceSources(
    list.paths,
    { index, documents, tsconfigs, packages, installed, ignores },
    store,
  );

  // A fixture or a template in an ignored folder is no project.
  const counts = (file: string): boolean => !isIgnored(file) || !isIgnored(joinPath(dirname(file), 'src/index.ts'));
  const projects = options.nxGraph
    ? nxProjects(options.nxGraph, documents)
    : standaloneProjects(
        list.paths.filter((path) => path.endsWith('.json') && counts(path)),
        members.filter(({ file }) => counts(file)),
        documents,
      );
  projects.sort((a, b) => compare(a.name, b.name));
  const projectAt = projectFinder(projects);

  const isTest = testMatcher(config);
  const files = sourcePaths.map((path, index): SourceFile => {
    const { hints, problem } = store.facts(path)!;
    if (problem) report({ file: path, ...problem });
    return { index, path, project: projectAt(path), test: isTest(path), imports: [], hints };
  });
  const byPath = new Map<string, SourceFile>();
  for (const file of files) byPath.set(file.path, file);
  const graph: Graph = {
    root,
    projects,
    files,
    declared: [],
    federation: { microfrontends: [] },
    get problems() {
      return [...problems.values()];
    },
    nx: options.nxGraph && nxView(options.nxGraph, documents),
    sources,
    file: (path) => byPath.get(path),
    projectAt,
    origin: originFinder(sources),
  };
  linkImports(graph, sources.resolver, (path) => store.facts(path)!);
  addFederation(graph, config);
  graph.declared = declaredEdges(graph, documents);
  return { graph, close: () => store.close() };
}

function projectFinder(projects: Project[]): Graph['projectAt'] {
  const byRoot = new Map(projects.map((project) => [project.root, project]));
  const inFolder: Graph['projectAt'] = memoize(
    (folder) => byRoot.get(folder) ?? (folder === '.' ? undefined : inFolder(dirname(folder))),
  );
  return (path) => byRoot.get(path) ?? inFolder(dirname(path));
}
