// The side effects that an importer would lose by no longer loading the old file.
import { type Import, listOf, memoize, type SourceFile, sortedUnique } from '@nx-strata/model';
import type { Context } from '../context';
import { loading } from '../facts/loading';
import { isLegal } from '../library/legality';
import { nodeOf } from '../library/project-links';
import { writtenLoads } from '../mechanical/load-check';
import type { Selection } from './selection';

/** How many files behind an import are searched, nearest first. */
const MAX_SEARCHED = 40;

/** For an import that moves to the library: a file that stays, has side effects, and was loaded through it. */
export function effectFinder({ symbols, parts, whole, scope }: Selection): (edge: Import) => SourceFile | undefined {
  const acts = (file: SourceFile): boolean => {
    const moved = parts.get(file);
    if (moved) return symbols.outline(file).parts.some((part) => part.runs && !moved.has(part));
    const loadsForEffect = file.imports.some(
      ({ form, target }) => form === 'side-effect' && !(target && parts.has(target)),
    );
    return loadsForEffect || symbols.graph.sources.analyse(file.path, loading)?.effects === true;
  };
  const behind = memoize((target: SourceFile): SourceFile[] => {
    const files = new Set([target]);
    for (const file of files)
      for (const next of writtenLoads(file)) if (scope(next) && files.size < MAX_SEARCHED) files.add(next);
    return [...files].filter((file) => !whole.has(file) && acts(file));
  });
  return (edge) =>
    edge.written === 'type'
      ? undefined
      : behind(edge.target!).find((file) => file !== edge.from && edge.kind !== 'type');
}

/** Tells whether an import may stay, bare, for its side effects: it is neither on a cycle of projects nor against a layer. */
export function keepJudge(context: Context): (edge: Import) => boolean {
  return (edge) =>
    edge.form === 'import' &&
    context.workspace.layering.every((stack) => isLegal(stack, edge)) &&
    (edge.from.project === edge.toProject || !context.dependentsOf(nodeOf(edge.from)).has(nodeOf(edge.target!)));
}

export function effectsNote(lost: ReadonlyMap<Import, SourceFile>): string | undefined {
  if (lost.size === 0) return undefined;
  const [importers, files] = [[...lost.keys()].map(({ from }) => from), [...lost.values()]].map((all) =>
    listOf(sortedUnique(all.map(({ path }) => path)), 3),
  );
  return `Loading ${importers} will no longer run the side effects of ${files}. If they are needed there, import that code from the entry point.`;
}
