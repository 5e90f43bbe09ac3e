import { assignLayers, codeOf, once, StrataError, type Workspace } from '@nx-strata/model';
import { causeOf, loadConfig, loadGraph, type NxGraph } from '@nx-strata/workspace';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { analysisNamed } from './analyses';

export interface WorkspaceOptions {
  /** The workspace's folder. */
  root: string;
  /** The config file, relative to the root or absolute. */
  config?: string;
  /** Whether to read and write the cache of per-file facts. On by default. */
  cache?: boolean;
  /** Nx's project graph, or a way to get it. Without one, projects are read from the workspace's own files. */
  nxGraph?: NxGraph | ((root: string) => NxGraph | undefined);
  onProgress?(done: number, total: number): void;
}

/** Loads a workspace, lends it to `use`, and then saves the cache with whatever `use` had parsed. */
export function withWorkspace<Result>(options: WorkspaceOptions, use: (workspace: Workspace) => Result): Result {
  const root = realFolder(options.root);
  // The config first: a mistake in it should not have to wait for Nx.
  const config = loadConfig(root, options.config);
  const nxGraph = typeof options.nxGraph === 'function' ? options.nxGraph(root) : options.nxGraph;
  // Only the built package has a worker script.
  const workerFile = [join(__dirname, 'worker.js')].find((file) => existsSync(file));
  const threads = Number(process.env['NX_STRATA_THREADS']) || undefined;
  const { cache = true, onProgress } = options;
  const { graph, read, remember, close } = loadGraph(root, config, {
    cache,
    nxGraph,
    workerFile,
    threads,
    onProgress,
    analysisNamed,
  });
  const build = once(() => ({ graph: graph(), layering: assignLayers(graph(), config) }));
  try {
    return use({
      root,
      config,
      read,
      remember,
      get graph() {
        return build().graph;
      },
      get layering() {
        return build().layering;
      },
    });
  } finally {
    close();
  }
}

/** From inside a project, checking that folder alone would miss the config and pass in silence. */
export function enclosingWorkspace(start: string): string {
  for (let folder = start; ; folder = dirname(folder)) {
    if (['strata.json', 'nx.json'].some((name) => existsSync(join(folder, name)))) return folder;
    if (folder === dirname(folder) || existsSync(join(folder, '.git'))) return start;
  }
}

function realFolder(path: string): string {
  let real: string;
  try {
    real = realpathSync.native(path);
  } catch (error) {
    throw new StrataError(
      `Cannot open ${path}: ${codeOf(error) === 'ENOENT' ? 'there is no such folder' : causeOf(error)}.`,
    );
  }
  if (!statSync(real).isDirectory()) throw new StrataError(`${path} is a file. Give the workspace's folder.`);
  return real;
}
