// The fixes that change an import and nothing else.
import type { Import, SourceFile } from '@nx-strata/model';
import { type ImportedName, isComponentPath } from '@nx-strata/source';
import type { Symbols } from '../symbols';

/** Where a name is to be imported from, in place of the barrel. */
export interface Source {
  /** What it is exported as there, or `*` for the whole file. */
  name: string;
  /** A file, or else the import whose specifier is to be borrowed. */
  file?: SourceFile;
  via?: Import;
  /** It becomes a type import too. */
  type?: boolean;
}

export type Fix =
  | { kind: 'import-type'; edge: Import }
  /** `sources` are by local name. Names that it lacks stay as they are. */
  | { kind: 'import-directly'; edge: Import; sources: Map<string, Source> };

/** Whether the compiled file has no need of a name. */
export function isOnlyType({ graph }: Symbols, edge: Import, name: ImportedName): boolean {
  if (name.typeOnly || name.use === 'type') return true;
  if (!name.use.endsWith('metadata')) return false;
  if (!graph.sources.compilerOptions(edge.from.path).emitDecoratorMetadata) return true;
  return !!edge.target && graph.origin(edge.target, name.imported)?.sort === 'type';
}

/** An import whose names are all unused may be there for what loading the file does. */
export function typeFix(symbols: Symbols, edge: Import): Fix | undefined {
  if (edge.form !== 'import' || !(/\.[cm]?tsx?$/.test(edge.from.path) || isComponentPath(edge.from.path)))
    return undefined;
  const names = symbols.namesOf(edge).filter(({ use, typeOnly }) => use !== 'none' || typeOnly);
  return names.length > 0 && names.every((name) => isOnlyType(symbols, edge, name))
    ? { kind: 'import-type', edge }
    : undefined;
}

/** Takes an import past the barrels of the importer's own project. */
export function directFix(symbols: Symbols, edge: Import): Fix | undefined {
  const { from, target } = edge;
  if (edge.form !== 'import' || !target || target.project !== from.project || target === from) return undefined;
  const names = symbols.namesOf(edge);
  const keepsAll = symbols.graph.sources.compilerOptions(from.path).verbatimModuleSyntax === true;
  const sources = new Map<string, Source>();
  for (const name of names) {
    if (name.imported === '*') return undefined;
    const { end, stops } = symbols.follow(edge, name.imported, (file) => file.project === from.project);
    const isType = isOnlyType(symbols, edge, name);
    const isOwn = end && end.at !== 'outside' && end.file !== target && end.file !== from;
    if (end?.at === 'outside' && !end.edge.federated) sources.set(name.local, { name: end.name, via: end.edge });
    else if (isOwn) {
      const type = (isType && keepsAll) || stops.some((stop) => stop.type && keepsAll);
      sources.set(name.local, { name: end.at === 'module' ? '*' : end.name, file: end.file, ...(type && { type }) });
    } else return undefined;
  }
  return sources.size > 0 ? { kind: 'import-directly', edge, sources } : undefined;
}

/** The files that an import loads once it is fixed. */
export function loadedAfter(symbols: Symbols, fix: Fix): SourceFile[] {
  if (fix.kind === 'import-type') return [];
  const { edge, sources } = fix;
  const options = symbols.graph.sources.compilerOptions(edge.from.path);
  const keepsUnused =
    options.verbatimModuleSyntax || options.preserveValueImports || !/\.[cm]?tsx?$/.test(edge.from.path);
  const loaded = symbols.namesOf(edge).flatMap((name) => {
    const { file, via, type } = sources.get(name.local)!;
    const isErased = type || (keepsUnused ? name.typeOnly : name.use === 'none' || isOnlyType(symbols, edge, name));
    return isErased ? [] : (file ?? via?.target ?? []);
  });
  return [...new Set(loaded)];
}
