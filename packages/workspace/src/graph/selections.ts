import {
  below,
  dirname,
  isInside,
  isRelative,
  joinPath,
  pathMatcher,
  type Graph,
  type SourceFile,
} from '@nx-strata/model';
import type { FileSelection } from '@nx-strata/source';

/** The source files that an `import.meta.glob` or a `require.context` takes in. */
export function selectFiles(graph: Graph, from: SourceFile, selection: FileSelection): SourceFile[] {
  const pathOf = (pattern: string, base?: string): string => {
    if (isRelative(pattern)) return joinPath(base ? pathOf(base) : dirname(from.path), pattern);
    // Vite's root is the project's.
    if (pattern.startsWith('/')) return joinPath(from.project?.root ?? '.', pattern.slice(1));
    const aliases = Object.entries(graph.sources.aliases(from.path));
    const [alias, [target] = []] =
      aliases.find(([key]) => key.endsWith('/*') && pattern.startsWith(key.slice(0, -1))) ?? [];
    return alias && target ? target.replace('*', () => pattern.slice(alias.length - 1)) : pattern;
  };
  let matches: (path: string) => boolean;
  if ('globs' in selection) {
    const [negated, plain] = [true, false].map((wanted) =>
      selection.globs.filter((glob) => glob.startsWith('!') === wanted),
    );
    const globs = [
      ...plain!.map((glob) => pathOf(glob, selection.base)),
      ...negated!.map((glob) => `!${pathOf(glob.slice(1), selection.base)}`),
    ];
    matches = plain!.length > 0 ? pathMatcher(globs) : () => false;
  } else {
    const folder = pathOf(selection.folder);
    const regex = regexOf(selection.regex);
    matches = (path) =>
      (selection.deep ? isInside(path, folder) : dirname(path) === folder) && regex.test(`./${below(folder, path)}`);
  }
  return graph.files.filter((file) => file !== from && matches(file.path));
}

function regexOf([pattern, flags]: [string, string] = ['', '']): RegExp {
  try {
    return new RegExp(pattern, flags.replace(/[gy]/g, ''));
  } catch {
    // The bundler would refuse it too.
    return /$^/;
  }
}
