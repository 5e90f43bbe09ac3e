import {
  type Config,
  type Graph,
  isSourcePath,
  once,
  pathMatcher,
  type Problem,
  type Workspace,
} from '@nx-strata/model';
import { resolve } from 'node:path';
import { Inputs } from '../disk/inputs';
import { listFiles } from '../disk/list-files';
import { readText } from '../disk/read';
import { type FactOptions, FactStore } from '../facts/fact-store';
import type { AnalysisFinder } from '../facts/inspect';
import { LastResult } from '../facts/last-result';
import type { NxGraph } from '../projects/nx-projects';
import { buildGraph } from './build-graph';
import { isLocated } from './linked-import';

export interface GraphOptions extends FactOptions {
  /** Without it, projects are read from the workspace's own files. */
  nxGraph?: NxGraph;
  /** For telling whether an edit changed a fact. */
  analysisNamed: AnalysisFinder;
}

export interface OpenGraph extends Pick<Workspace, 'read' | 'remember'> {
  /** Built on first use. */
  graph(): Graph;
  /** Saves the cache. Call it last, so that what rules and reports parsed is saved too. */
  close(): void;
}

/** Lists and scans the workspace whose real, absolute path is `root`. */
export function loadGraph(root: string, config: Config, options: GraphOptions): OpenGraph {
  const isIgnored = pathMatcher(config.ignore ?? []);
  const problems = new Map<string, Problem>();
  const report = (problem: Problem): void => {
    const key = `${problem.file}\0${problem.message}`;
    if (!isIgnored(problem.file) && !problems.has(key)) problems.set(key, problem);
  };
  const inputs = new Inputs(root, options.cache);
  const store = new FactStore(root, options, report);
  const list = listFiles(root, inputs, (count) => store.expect(count));
  list.problems.forEach(report);
  const sourcePaths = list.paths.filter((path) => isSourcePath(path) && !isIgnored(path));
  store.scan(sourcePaths);

  const { nxGraph, analysisNamed } = options;
  const graph = once(() =>
    buildGraph({
      root,
      config,
      nxGraph,
      list,
      sourcePaths,
      isIgnored,
      inputs,
      store,
      report,
      problems: () => [...problems.values()],
    }),
  );
  const last = new LastResult(store, inputs, analysisNamed, () =>
    graph()
      .files.filter(isLocated)
      .map(({ path }) => path),
  );
  // Node's version decides which modules are built in.
  const setting = (): string =>
    JSON.stringify([
      process.version,
      root,
      config.file,
      inputs.text(config.file),
      nxGraph?.nodes,
      nxGraph?.dependencies,
      list.paths,
      [...list.links],
      list.problems,
    ]);
  return {
    graph,
    read: (path) => [readText(resolve(root, path))].find((text) => typeof text === 'string'),
    remember: (key, compute) => (options.cache ? last.remember(`${setting()}${key}`, compute) : compute()),
    close: () => store.close(last.json),
  };
}
