import { type Graph, type Import, isRelative, relativeSpecifier, type SourceFile } from '@nx-strata/model';

/** What relative imports end in: nothing, the compiled file's extension, or the source's. */
export type Ending = 'none' | 'output' | 'source';

/** As the files write theirs, or else as their compiler needs them. */
export function endingOf(graph: Graph, files: readonly SourceFile[]): Ending {
  const relative = files
    .flatMap(({ imports }) => imports)
    .filter(({ specifier, target }) => isRelative(specifier) && target && /\.[cm]?[jt]sx?$/.test(target.path));
  if (relative.some(({ specifier }) => /\.[cm]?tsx?$/.test(specifier))) return 'source';
  const needsOne = ({ path }: SourceFile): boolean => {
    const { module = '', moduleResolution = module } = graph.sources.compilerOptions(path);
    const isModule = /\.m[jt]s$/.test(path) || graph.sources.manifest(path)?.type === 'module';
    return (
      isModule &&
      (/^node(?:1[6-9]|2\d|next)$/.test(String(moduleResolution)) || (relative.length === 0 && /\.m?js$/.test(path)))
    );
  };
  return relative.some(({ specifier }) => /\.[cm]?jsx?$/.test(specifier)) || files.some(needsOne) ? 'output' : 'none';
}

export function specifierFor(importer: string, path: string, ending: Ending): string {
  const specifier = relativeSpecifier(importer, path);
  if (ending === 'source' && !/\.d\.[cm]?ts$/.test(path)) return specifier;
  const output = specifier.replace(/(?:\.d)?\.([cm]?)tsx?$/, '.$1js');
  return ending === 'none' ? output.replace(/\.jsx?$/, '') : output;
}

/** How a file at `importer` reaches what `edge` imports, where the aliases of the edge's own project may not apply. */
export function borrowedSpecifier(
  graph: Graph,
  edge: Import,
  importer: string,
  ending: Ending,
  newPath?: string,
): string {
  const { specifier, resolution, target, federated } = edge;
  const path = newPath ?? resolution.path;
  if (!path || (federated && !newPath)) return specifier;
  const isPortable =
    resolution.route === 'package' ||
    resolution.route === 'unexported' ||
    graph.sources.resolve(specifier, 'index.ts').path === path;
  if (!newPath && !isRelative(specifier) && isPortable) return specifier;
  // Loaders and queries say how the file is to be taken.
  const [, loaders = '', query = ''] = /^(.*!)?[^?]*(\?.*)?$/.exec(specifier)!;
  return loaders + (target ? specifierFor(importer, path, ending) : relativeSpecifier(importer, path)) + query;
}
