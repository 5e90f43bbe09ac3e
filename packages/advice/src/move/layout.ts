import { basename, below, dirname, groupBy, isInside, joinPath, type SourceFile } from '@nx-strata/model';
import { extensionOf, freeName, isEntryName, kebab } from '../names';
import type { Selection } from './selection';

/** Where each moved file goes, relative to the library's root. Files keep their places among each other. */
export function layoutOf(selection: Selection, assets: ReadonlySet<string>): Map<string, string> {
  const { graph } = selection.symbols;
  const paths = [...[...selection.parts.keys()].map(({ path }) => path), ...assets];
  const byProject = groupBy(paths, (path) => graph.projectAt(path));
  const places = new Map<string, string>();
  // Two names that differ only by case are one file on macOS and Windows.
  const taken = new Set<string>();
  for (const [project, own] of byProject) {
    let common = dirname(own[0]!);
    for (const path of own) while (!isInside(path, common)) common = dirname(common);
    const folder = byProject.size > 1 ? `src/lib/${kebab(basename(project?.root ?? 'root'))}` : 'src/lib';
    const names = own.map((path) => [path, nameFor(selection, graph.file(path), path)] as const);
    // A file that keeps its name has the first claim to it.
    names.sort(([a, first], [b, second]) => Number(first !== basename(a)) - Number(second !== basename(b)));
    for (const [path, name] of names) {
      const extension = extensionOf(name);
      const stem = joinPath(
        joinPath(folder, dirname(below(common, path))),
        name.slice(0, name.length - extension.length),
      );
      const keyOf = (other: string): string =>
        (other + (graph.file(path) ? extension.replace(/\.[jt]sx?$/, '') : extension)).toLowerCase();
      const free = freeName(stem, (other) => taken.has(keyOf(other)));
      taken.add(keyOf(free));
      places.set(path, free + extension);
    }
  }
  return places;
}

function nameFor(selection: Selection, file: SourceFile | undefined, path: string): string {
  if (!file || !selection.parts.has(file) || (selection.whole.has(file) && !isEntryName(path))) return basename(path);
  const subject = subjectOf(selection, file);
  return subject && !file.test ? kebab(subject) + extensionOf(path) : basename(path);
}

/** The exported declaration that the moved code of a file is about, where its old name would mislead. */
export function subjectOf({ symbols, parts }: Selection, file: SourceFile): string | undefined {
  const exported = new Set([...symbols.ownExports(file).values()].map((entry) => 'local' in entry && entry.local));
  const names = [...parts.get(file)!].flatMap((part) => part.names).filter((name) => name !== 'default');
  return names.find((name) => exported.has(name)) ?? names[0];
}
