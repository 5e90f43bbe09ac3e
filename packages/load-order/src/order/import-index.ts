import {
  allImporters,
  cyclicGroups,
  type Graph,
  type Import,
  memoizeWeakly,
  notableImports,
  once,
  possibleRuntimeGroups,
  reachable,
  type SourceFile,
} from '@nx-strata/model';
import { EdgeTable } from './edge-table';
import { mayJoinCycle, mayLoad, mayLoadLater, mayLoadNow } from './may-load';
import { userFinder } from './users';

/** What is asked of the imports again and again. None of it parses a file. */
export class ImportIndex {
  /** The groups that may load each other, largest first. */
  readonly cycles: SourceFile[][];
  /** The files that may read a class of their own above its declaration. */
  readonly readingAhead: SourceFile[];

  constructor(readonly graph: Graph) {
    const successorsOf = ({ imports }: SourceFile): SourceFile[] =>
      imports.filter(mayJoinCycle).map((edge) => edge.target!);
    // Only what a lazy `require` leads to can be in a cycle that the shared groups lack.
    const required = notableImports(graph.files)
      .lazyRequires.filter(mayLoadLater)
      .map((edge) => edge.target!);
    const below = reachable(required, { from: successorsOf, target: (file) => file });
    const isTouched = (files: SourceFile[]): boolean => files.some((file) => below.has(file));
    const touched = new Set([...below, ...possibleRuntimeGroups(graph).filter(isTouched).flat()]);
    this.cycles = [
      ...possibleRuntimeGroups(graph).filter((files) => !isTouched(files)),
      ...cyclicGroups(
        [...touched].sort((a, b) => a.index - b.index),
        successorsOf,
      ),
    ].sort((a, b) => b.length - a.length);
    this.readingAhead = graph.files.filter(({ hints }) => hints.laterClass);
  }

  /** By `SourceFile.index`: one number for the files of a cycle, and its own for each other file. */
  readonly components = once(() => {
    const components = Int32Array.from(this.graph.files, (file) => file.index);
    for (const files of this.cycles) for (const file of files) components[file.index] = files[0]!.index;
    return components;
  });

  /** What each file may load at once. */
  readonly downwards = once(
    () =>
      new EdgeTable(
        this.graph.files,
        ({ imports }) => imports,
        (edge) => (mayLoadNow(edge) ? edge.target!.index : undefined),
      ),
  );

  /** What may load each file, with `~` for a lazy importer. */
  readonly upwards = once(
    () =>
      new EdgeTable(this.graph.files, allImporters(this.graph.files), (edge) =>
        !mayLoad(edge) ? undefined : edge.written === 'lazy' ? ~edge.from.index : edge.from.index,
      ),
  );

  readonly users = once(() => userFinder(this.upwards()));

  /** The files themselves, and then those that may reach them through the given imports, nearest first. */
  above(files: readonly SourceFile[], follows: (edge: Import) => boolean, limit = Infinity): Set<SourceFile> {
    const found = new Set(files);
    const importers = allImporters(this.graph.files);
    for (const file of found) {
      const edges = importers(file);
      for (let at = 0; at < edges.length && found.size < limit; at++)
        if (follows(edges[at]!)) found.add(edges[at]!.from);
    }
    return found;
  }
}

export const importIndexOf = memoizeWeakly((graph: Graph) => new ImportIndex(graph));
