// Whether a planned library would add a cycle or break a layer.
import {
  globMatcher,
  type Import,
  joinPath,
  type Layer,
  listOf,
  type Project,
  severityOf,
  shortestPath,
  type SourceFile,
  type Stack,
  type Workspace,
} from '@nx-strata/model';
import type { MovePlan } from '../move/plan';
import type { Library } from './library';
import type { Change, ProjectLinks } from './project-links';

export function layerOfTarget(stack: Stack, { target, resolution, toProject }: Import): Layer | undefined {
  if (target && target.project === toProject) return stack.byFile[target.index];
  return resolution.path ? stack.layerAt(resolution.path, toProject) : undefined;
}

/** Whether a file in one layer may import one in another. Files in no layer are free. */
export function mayImport(own: Layer | undefined, other: Layer | undefined, crossesProjects: boolean): boolean {
  return !own || !other || other.rank < own.rank || (other === own && !(own.isolated && crossesProjects));
}

export function isLegal(stack: Stack, edge: Import): boolean {
  const crosses = edge.from.project !== edge.toProject;
  return (!!stack.within && crosses) || mayImport(stack.byFile[edge.from.index], layerOfTarget(stack, edge), crosses);
}

/** Whether code in this layer may have everything that the moved code needs. */
export function suffices(stack: Stack, layer: Layer, { selection }: MovePlan): boolean {
  const banned = (layer.bannedPackages ?? []).map(globMatcher);
  return selection.needs.every(
    ({ file, edge }) =>
      file.test ||
      (mayImport(layer, layerOfTarget(stack, edge), true) &&
        !(
          edge.resolution.package &&
          banned.some((matches) => matches(edge.resolution.package!) || matches(edge.specifier))
        )),
  );
}

/** The cycle that the last of the changes would put its library in. */
export function newCycle(links: ProjectLinks, changes: readonly Change[]): string[] | undefined {
  const { library } = changes.at(-1)!;
  const path = shortestPath([library], (node) => node === library, {
    from: links.after(changes),
    target: (node: string) => node,
  });
  return path && [library, ...path];
}

/**
 * Why the library would break a layer, if it would. An import that breaks one already may go on
 * doing so, unless it is among those that the move is to `mend`.
 */
export function layerFault(
  { layering, config }: Workspace,
  plan: MovePlan,
  library: Library,
  mend: readonly Import[] = [],
): string | undefined {
  if (severityOf(config, 'layer', 'runtime') === 'off') return undefined;
  const { selection, places, redirects } = plan;
  const project: Project = library.project;
  for (const stack of layering) {
    const layerOf = (path: string): Layer | undefined =>
      library.enlisted.get(stack) ?? stack.layerAt(joinPath(project.root, path), project);
    const layerOfMoved = (file: SourceFile): Layer | undefined => layerOf(places.get(file.path)!);
    for (const [file, targets] of selection.links) {
      for (const target of file.test ? [] : targets) {
        const wasLegal = mayImport(stack.byFile[file.index], stack.byFile[target.index], false);
        if (wasLegal && !mayImport(layerOfMoved(file), layerOfMoved(target), false)) {
          return `${file.path} would import ${target.path} from a lower layer`;
        }
      }
    }
    if (stack.within) continue;
    const own = layerOf('src/index.ts');
    const needs = selection.needs.filter(({ file }) => !file.test);
    const upward = needs.find(({ edge }) => !mayImport(own, layerOfTarget(stack, edge), true));
    if (upward) {
      const other = layerOfTarget(stack, upward.edge)!;
      return `in layer "${own!.name}" it may not import "${upward.edge.specifier}", which is in layer "${other.name}"`;
    }
    // A chain through a library in no layer ends wherever the library's own imports do.
    const ends = own ? [own] : [...new Set(needs.map(({ edge }) => layerOfTarget(stack, edge)))];
    const atFault = new Set([...redirects.keys()].filter((edge) => !isLegal(stack, edge)).map(({ from }) => from));
    for (const { from } of mend) atFault.delete(from);
    const barred = [...plan.users].filter(
      (file) =>
        !file.test && !atFault.has(file) && !ends.every((end) => mayImport(stack.byFile[file.index], end, true)),
    );
    if (barred.length > 0) {
      const where = own ? `in layer "${own.name}"` : 'with what it imports';
      return `${listOf(
        barred.map(({ path }) => path),
        3,
      )} may not import it ${where}`;
    }
  }
  return undefined;
}
