// The files that go along with moved code without being needed by it as code.
import { basename, dirname, type Graph, isRelative, isSourcePath, joinPath, type SourceFile } from '@nx-strata/model';
import type { FileReference } from '../facts/outline';
import { extensionOf } from '../names';
import type { Chosen } from './select';
import { isIn, Obstacle, Selection } from './selection';

/** A reference, with the file that it leads to. */
export interface Referral extends FileReference {
  path: string;
}

const STYLE_REFERENCE =
  /(@(?:import|use|forward)\s+(?:\(\w+\)\s*)?['"]|url\(\s*['"]?|\b(?:from\s+|src=)['"])([^'"()\s]+)/g;
const HAS_STYLES = /\.(?:css|s[ac]ss|less|styl|vue|svelte|astro)$/;

/** The files that a file refers to other than by importing them. */
export function referralsOf({ symbols }: Selection, path: string): Referral[] {
  const { graph } = symbols;
  const file = graph.file(path);
  const references = [...(file ? symbols.outline(file).references : [])];
  for (const match of (HAS_STYLES.test(path) && graph.sources.read(path)?.matchAll(STYLE_REFERENCE)) || []) {
    const [specifier, start] = [match[2]!.replace(/[?#].*/, ''), match.index + match[1]!.length];
    references.push({ specifier, start, end: start + specifier.length });
  }
  const isImport = ({ start }: FileReference): boolean =>
    file?.imports.some((edge) => start >= edge.start && start < edge.end) ?? false;
  return references.flatMap((reference) => {
    const found = isImport(reference) ? undefined : fileFor(graph, path, reference.specifier);
    return found ? { ...reference, path: found } : [];
  });
}

/** A stylesheet may name another with no `./`, no extension and no leading `_`. */
function fileFor({ sources }: Graph, from: string, specifier: string): string | undefined {
  if (!isRelative(specifier) && !/^[\w-]/.test(specifier)) return undefined;
  const path = joinPath(dirname(from), specifier);
  const stems = [path, joinPath(dirname(path), `_${basename(path)}`), `${path}/_index`, `${path}/index`];
  return stems
    .flatMap((stem) => ['', '.scss', '.sass', '.less', '.css'].map((end) => stem + end))
    .find((one) => sources.has(one));
}

/** The styles, templates and data that the moved code refers to, in its own projects. */
export function assetsOf({ selection, extras }: Chosen): Set<string> {
  const { graph } = selection.symbols;
  const assets = new Set([...selection.assetImports].map(({ resolution }) => resolution.path!));
  const addFrom = (path: string, keep: (referral: Referral) => boolean): void => {
    for (const referral of referralsOf(selection, path).filter(keep)) {
      if (!isSourcePath(referral.path) && graph.projectAt(referral.path) === graph.projectAt(path))
        assets.add(referral.path);
    }
  };
  for (const [file, parts] of selection.parts) {
    const isWhole = selection.whole.has(file);
    addFrom(file.path, (referral) => isWhole || [...parts].some((part) => isIn(referral, part)));
    if (!isWhole) continue;
    if (/\.[cm]?js$/.test(file.path)) assets.add(file.path.replace(/\.([cm]?)js$/, '.d.$1ts'));
    if (file.test) assets.add(joinPath(dirname(file.path), `__snapshots__/${basename(file.path)}.snap`));
  }
  for (const path of extras) if (!isSourcePath(path)) assets.add(path);
  for (const path of assets) addFrom(path, () => true);
  return new Set([...assets].filter((path) => graph.sources.has(path) && !selection.parts.has(graph.file(path)!)));
}

/**
 * Adds the tests of the files that move whole, and returns those that have to stay: a test that
 * needs more than the library has would pull that code along, or tie the library to its users.
 */
export function addTests({ selection, extras }: Chosen): SourceFile[] {
  const { symbols, scope } = selection;
  const tests = new Set(extras.flatMap((path) => symbols.graph.file(path) ?? []));
  for (const file of selection.whole) {
    const stem = basename(file.path).slice(0, -extensionOf(file.path).length);
    for (const { from } of symbols.importers()(file)) {
      const name = basename(from.path);
      const isNamesake =
        name.startsWith(stem) && /^(?:\.(?:spec|test|stories|cy))?\.\w+$/.test(name.slice(stem.length));
      if (from.test && from.project === file.project && isNamesake) tests.add(from);
    }
  }
  const used = new Set(selection.needs.map(({ edge }) => edge.toProject));
  const fits = (test: SourceFile): boolean => {
    const trial = new Selection(symbols, scope);
    try {
      trial.addFile(test);
      trial.close();
    } catch (error) {
      if (error instanceof Obstacle) return false;
      throw error;
    }
    return (
      trial.needs.every(({ edge }) => !edge.toProject || used.has(edge.toProject)) &&
      [...trial.parts].every(
        ([file, parts]) => file.test || [...parts].every((part) => selection.parts.get(file)?.has(part)),
      )
    );
  };
  const staying: SourceFile[] = [];
  for (const test of tests) {
    if (fits(test)) selection.addFile(test);
    else staying.push(test);
  }
  selection.close();
  return staying;
}
