import {
  dirname,
  type Graph,
  isInside,
  isRecord,
  joinPath,
  memoize,
  type Project,
  relativeSpecifier,
  type Rule,
} from '@nx-strata/model';
import { importViolation } from '../import-violation';

/** Imports of a project's own public name. One entry point may import another that way, as Angular requires. */
export const selfImport: Rule = (context) => {
  const { graph } = context;
  const entryFinderOf = memoize((project: Project) => entryFinder(graph, project));
  return graph.files.flatMap(({ project, path, imports }) =>
    imports.flatMap((edge) => {
      const { route, path: target } = edge.resolution;
      if (!project || edge.toProject !== project || !target || (route !== 'root-paths' && route !== 'package'))
        return [];
      const entryOf = entryFinderOf(project);
      if (entryOf(path) !== entryOf(target)) return [];
      const example = relativeSpecifier(path, target).replace(/\.[cm]?[jt]sx?$/, '');
      return importViolation(context, 'self-import', [edge], {
        message: `${project.name} imports itself as ${edge.specifier}`,
        details: [`Use a relative path: "${example}", or better the file that declares what is imported.`],
      });
    }),
  );
};

/** Names the secondary entry point that a file belongs to. Undefined for the main one. */
function entryFinder({ sources }: Graph, { root, manifest }: Project): (path: string) => string | undefined {
  const subpaths = isRecord(manifest?.exports)
    ? Object.keys(manifest.exports).filter((key) => key.startsWith('./'))
    : [];
  const folders = new Set(subpaths.map((subpath) => joinPath(root, subpath)));
  const files = new Map(
    subpaths.map((subpath) => [
      sources.resolve(`${manifest!.name}${subpath.slice(1)}`, manifest!.file).path,
      joinPath(root, subpath),
    ]),
  );
  return (path) => {
    if (files.has(path)) return files.get(path);
    for (let folder = dirname(path); folder !== root && isInside(folder, root); folder = dirname(folder))
      if (folders.has(folder) || sources.has(`${folder}/ng-package.json`)) return folder;
    return undefined;
  };
}
