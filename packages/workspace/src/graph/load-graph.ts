import {
  type Analysis,
  type Config,
  type Graph,
  isSourcePath,
  once,
  pathMatcher,
  type Problem,
} from '@nx-strata/model';
import { resolve } from 'node:path';
import { Inputs } from '../disk/inputs';
import { listFiles } from '../disk/list-files';
import { readText } from '../disk/read';
import { type FactOptions, FactStore } from '../facts/fact-store';
import { LastResult } from '../facts/last-result';
import type { NxGraph } from '../projects/nx-projects';
import { buildGraph } from './build-graph';

export interface GraphOptions extends FactOptions {
  /** Without it, projects are read from the workspace's own files. */
  nxGraph?: NxGraph;
  /** Every analysis there is, for telling whether an edit changed a fact. Asked for only then. */
  analyses?(): readonly Analysis<unknown>[];
}

export interface OpenGraph {
  /** Built on first use. */
  readonly graph: Graph;
  /** A file's text, for showing it. */
  read(path: string): string | undefined;
  /**
   * The value of `compute`, from the cache while the workspace is the same in all that it looked at.
   * It must give plain JSON, and depend on nothing but the graph, the config and `key`.
   */
  remember<Value>(key: string, compute: () => Value): Value;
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

  const { nxGraph, analyses = () => [] } = options;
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
  const last = new LastResult(store, inputs, analyses);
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
    get graph() {
      return graph();
    },
    read: (path) => [readText(resolve(root, path))].find((text) => typeof text === 'string'),
    remember: (key, compute) => (options.cache ? last.remember(`${setting()}${key}`, compute) : compute()),
    close: () => store.close(last.json),
  };
}
