import {
  didYouMean,
  type Graph,
  type Import,
  isInside,
  joinPath,
  matchProjects,
  nearestPattern,
  type Project,
  type SourceFile,
  StrataError,
} from '@nx-strata/model';

/** One end of a question. */
export interface End {
  name: string;
  /** Present when it names projects. */
  projects?: Set<Project>;
  files: SourceFile[];
  isReachedBy(edge: Import): boolean;
}

/** Reads a project, a pattern for projects, a file, a folder or a package. Paths may start at `folder` or at the root. */
export function endOf(graph: Graph, word: string, folder: string): End {
  const ofProjects = (name: string, list: Project[]): End => {
    const projects = new Set(list);
    const files = graph.files.filter(({ project }) => project && projects.has(project));
    return {
      name,
      projects,
      files,
      isReachedBy: ({ toProject }) => toProject !== undefined && projects.has(toProject),
    };
  };
  const ofPath = (path: string): End => ({
    name: path,
    files: graph.files.filter((file) => isInside(file.path, path)),
    isReachedBy: ({ resolution }) => resolution.path !== undefined && isInside(resolution.path, path),
  });

  const named = graph.projects.find(({ name }) => name === word);
  if (named) return ofProjects(word, [named]);
  const paths = [joinPath(folder, word), joinPath('.', word)];
  for (const path of paths) {
    const rooted = graph.projects.find(({ root }) => root === path);
    if (rooted) return ofProjects(rooted.name, [rooted]);
    if (graph.sources.paths.some((other) => isInside(other, path))) return ofPath(path);
  }
  const isPackage = (edge: Import): boolean =>
    edge.resolution.package !== undefined && (edge.resolution.package === word || edge.specifier === word);
  if (graph.files.some(({ imports }) => imports.some(isPackage)))
    return { name: word, files: [], isReachedBy: isPackage };
  const matching = matchProjects([word], graph.projects);
  if (matching.length > 0) return ofProjects(matching.length === 1 ? matching[0]!.name : word, matching);
  const entry = graph.sources.resolve(word, 'index.ts').path;
  const aliased = entry && graph.projectAt(entry);
  if (aliased) return ofProjects(aliased.name, [aliased]);
  const source = paths.map((path) => graph.sources.sourceAt(path)).find(Boolean);
  if (source) return ofPath(source);

  const hint = /[/.]/.test(word)
    ? didYouMean(
        word,
        graph.files.map(({ path }) => path),
      )
    : '';
  throw new StrataError(
    `"${word}" is not a project, a file or an imported package.${hint || nearestPattern([word], graph.projects)}`,
  );
}
