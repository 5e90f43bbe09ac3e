import { type Import, memoize, type Origin, type SourceFile, type Sources } from '@nx-strata/model';
import { type ExportedName, exportedNames } from '@nx-strata/source';

interface Offer {
  file: SourceFile;
  entry: ExportedName;
  /** The `export *` statements on the way to `file`. */
  through: Import[];
}

/** Follows an exported name through barrels to its declaration. */
export function originFinder(sources: Sources): (file: SourceFile, name: string) => Origin | undefined {
  const exportsOf = (file: SourceFile): ExportedName[] => sources.analyse(file.path, exportedNames) ?? [];

  /** A file's names are gathered only as far as the one asked for, since a barrel may stand for thousands of files. */
  const offersOf = memoize((barrel: SourceFile) => {
    const offers = new Map<string, Offer>();
    const open = new Map<SourceFile, Import[]>([[barrel, []]]);
    const pending = open.entries();
    return (name: string): Offer | undefined => {
      for (let next; !offers.has(name) && (next = pending.next().value);) {
        const [file, through] = next;
        const entries = exportsOf(file);
        for (const entry of entries) {
          const isOffered = file === barrel || entry.name !== 'default';
          if (isOffered && !offers.has(entry.name)) offers.set(entry.name, { file, entry, through });
        }
        for (const edge of file.imports) {
          if (edge.form !== 'export-all' || !edge.target || open.has(edge.target)) continue;
          if (!entries.some((entry) => 'from' in entry && entry.from === edge.start))
            open.set(edge.target, [...through, edge]);
        }
      }
      return offers.get(name);
    };
  });

  return (start, exportName) => {
    const through: Import[] = [];
    const seen = new Set<ExportedName>();
    let [file, name, typeOnly] = [start, exportName, false];
    while (name !== '*') {
      const offer = offersOf(file)(name);
      if (!offer || seen.has(offer.entry)) return undefined;
      const { entry } = offer;
      seen.add(entry);
      through.push(...offer.through);
      typeOnly ||= entry.typeOnly === true || offer.through.some((edge) => edge.written === 'type');
      if ('sort' in entry) return { file: offer.file, name, sort: entry.sort, through, typeOnly };
      const edge = offer.file.imports.find((other) => other.start === entry.from);
      if (!edge?.target) return undefined;
      through.push(edge);
      [file, name] = [edge.target, entry.imported];
    }
    return { file, name, sort: 'namespace', through, typeOnly };
  };
}
