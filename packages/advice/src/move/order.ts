// The order in which the library's index loads the moved files.
import { cyclicGroups, memoize, type SourceFile } from '@nx-strata/model';
import { loading } from '../facts/loading';
import { loadOrder, readsEarly, writtenLoads } from '../mechanical/load-check';
import { Obstacle, type Selection } from './selection';

export interface IndexOrder {
  files: SourceFile[];
  /** Files that the index has to load even if it exports nothing of them: their cycle works only when entered there. */
  doors: Set<SourceFile>;
}

/** As they loaded before, coming in through the files in `entered`. */
export function indexOrder(selection: Selection, entered: SourceFile[]): IndexOrder {
  const { parts, scope } = selection;
  const seen = new Set<SourceFile>();
  for (const start of [...entered, ...parts.keys()]) {
    if (seen.has(start)) continue;
    for (const file of loadOrder(start, (one) => writtenLoads(one).filter((next) => scope(next) && !seen.has(next))))
      seen.add(file);
  }
  const files = [...seen].filter((file) => parts.has(file));
  const doors = doorsOf(selection, files);
  return { files: [...new Set([...doors, ...files])], doors };
}

/** Moved files import each other past their old barrels, which may have been what kept a cycle in order. */
function doorsOf(selection: Selection, files: SourceFile[]): Set<SourceFile> {
  const { symbols, scope } = selection;
  const { sources } = symbols.graph;
  const homesOf = (file: SourceFile, locals: Iterable<string>): SourceFile[] =>
    [...locals].flatMap((local) => {
      const { edge, name } = symbols.importedLocals(file).get(local) ?? {};
      const end = edge && symbols.follow(edge, name!.imported, scope).end;
      return end && end.at !== 'outside' && end.file !== file && selection.parts.has(end.file) ? end.file : [];
    });
  const usedBy = memoize((file: SourceFile) => new Set([...selection.parts.get(file)!].flatMap(({ uses }) => uses)));
  const loads = memoize((file: SourceFile) =>
    file.imports.flatMap((edge) => {
      if (edge.written !== 'runtime' || !edge.target || !scope(edge.target) || edge.kind !== 'runtime') return [];
      if (selection.whole.has(file) && selection.whole.has(edge.target)) return edge.target;
      const keepsAll = sources.compilerOptions(file.path).verbatimModuleSyntax;
      const names = symbols
        .namesOf(edge)
        .filter(({ local, use, typeOnly }) => usedBy(file).has(local) && !typeOnly && (keepsAll || use !== 'type'));
      return homesOf(
        file,
        names.map(({ local }) => local),
      );
    }),
  );
  const needs = memoize((file: SourceFile) => {
    const { reads = [], metadata = [] } = sources.analyse(file.path, loading) ?? {};
    const locals = sources.compilerOptions(file.path).emitDecoratorMetadata ? [...reads, ...metadata] : reads;
    return homesOf(
      file,
      locals.filter((local) => usedBy(file).has(local)),
    );
  });

  const doors = new Set<SourceFile>();
  for (const group of cyclicGroups(files, loads)) {
    const inside = new Set(group);
    if (!group.some((file) => needs(file).some((need) => inside.has(need)))) continue;
    const works = (start: SourceFile): boolean =>
      !readsEarly(
        loadOrder(start, (file) => loads(file).filter((next) => inside.has(next))),
        needs,
      );
    const door = group.toReversed().find(works);
    if (!door)
      throw new Obstacle(
        `${group[0]!.path} is in a cycle of files that read each other as they load, and no order would work after the move`,
      );
    doors.add(door);
  }
  return doors;
}
