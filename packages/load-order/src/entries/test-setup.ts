import { dirname, type Graph, joinPath, memoize, type SourceFile } from '@nx-strata/model';
import { Evaluator, itemsOf, textsOf, valueAt } from '@nx-strata/source';
import { entryFiles } from './bundlers';

const CONFIGS = ['jest', 'vitest', 'vite'].flatMap((tool) =>
  ['ts', 'cts', 'mts', 'js', 'cjs', 'mjs'].map((extension) => `${tool}.config.${extension}`),
);
const SETUP_KEYS = [['setupFiles'], ['setupFilesAfterEnv'], ['test', 'setupFiles']];

/** Finds the files that a test's runner loads before the test, by the nearest Jest or Vitest config. */
export function setupFinder(graph: Graph): (test: SourceFile) => SourceFile[] {
  const inFolder: (folder: string) => SourceFile[] = memoize((folder) => {
    const config = CONFIGS.map((name) => joinPath(folder, name)).find((path) => graph.sources.has(path));
    if (!config) return folder === '.' ? [] : inFolder(dirname(folder));
    const evaluator = new Evaluator(graph.sources);
    return evaluator
      .configs(evaluator.exported(config))
      .flatMap((settings) => SETUP_KEYS.flatMap((keys) => itemsOf(valueAt(settings, ...keys))))
      .flatMap(textsOf)
      .flatMap((path) => entryFiles(graph, path.replace('<rootDir>', '.'), [folder]));
  });
  return (test) => inFolder(dirname(test.path));
}
