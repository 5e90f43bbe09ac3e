import {
  didYouMean,
  type Import,
  isInside,
  isSourcePath,
  joinPath,
  reachable,
  type SourceFile,
} from '@nx-strata/model';
import type { Part } from '../facts/outline';
import type { End, Symbols } from '../symbols';
import { Obstacle, Selection } from './selection';

/** What the user asked to move, and all that has to go with it. */
export interface Chosen {
  selection: Selection;
  /** The files and declarations that were asked for by name. */
  seeds: Seed[];
  /** Tests and other files that are not code, in the folders that were asked for. */
  extras: string[];
}

export type Seed = End & { at: 'declaration' | 'module' };

/** `moves` are files, folders and `file#name`. Whatever they need from their own projects is added. */
export function select(symbols: Symbols, moves: readonly string[], maxFiles?: number): Chosen {
  const extras: string[] = [];
  const seeds = moves.flatMap((move) => seedsOf(symbols, move, extras));
  if (seeds.length === 0) throw new Obstacle(`there is no code to move in ${moves.join(', ')}`);
  const selection = selectSeeds(symbols, seeds, maxFiles);
  while (addSetUp(selection)) selection.close();
  return { selection, seeds, extras };
}

export function selectSeeds(symbols: Symbols, seeds: readonly Seed[], maxFiles?: number): Selection {
  const projects = new Set(seeds.map(({ file }) => file.project));
  const selection = new Selection(symbols, (file) => projects.has(file.project), maxFiles);
  symbols.prepareOutlines([...new Set(seeds.map(({ file }) => file))].slice(0, maxFiles));
  for (const seed of seeds) selection.add(seed);
  return selection.close();
}

/** How a command names a seed. */
export function moveOf(seed: Seed, selection: Selection): string {
  return seed.at === 'module' || selection.whole.has(seed.file) ? seed.file.path : `${seed.file.path}#${seed.local}`;
}

function seedsOf(symbols: Symbols, move: string, extras: string[]): Seed[] {
  const { graph } = symbols;
  const path = joinPath('.', move);
  const file = graph.file(path);
  if (file) return [{ at: 'module', file }];
  const hash = path.lastIndexOf('#');
  const owner = hash > 0 ? graph.file(path.slice(0, hash)) : undefined;
  if (owner) return [seedOfName(symbols, owner, path.slice(hash + 1))];
  const inside = graph.sources.paths.filter((other) => isInside(other, path));
  if (inside.length === 0) {
    const missing = hash > 0 ? path.slice(0, hash) : path;
    const hint = didYouMean(
      missing,
      graph.files.map((other) => other.path),
    );
    throw new Obstacle(`there is no file or folder ${missing} in the workspace${hint && `.${hint}`}`);
  }
  const project = graph.projects.find(({ root }) => isInside(root, path));
  if (project) throw new Obstacle(`${path} holds the whole project ${project.name}. Name files or folders inside it`);
  const code = inside.flatMap((other) => graph.file(other) ?? []).filter((other) => !other.test);
  extras.push(...inside.filter((other) => !isSourcePath(other) || graph.file(other)?.test));
  return code.map((other) => ({ at: 'module', file: other }));
}

function seedOfName(symbols: Symbols, file: SourceFile, name: string): Seed {
  const declared = symbols.declarations(file);
  const parts = declared.get(name);
  if (parts) return { at: 'declaration', file, name, local: name, type: parts.every(({ type }) => type) };
  const { end } = symbols.trace(file, name, (other) => other.project === file.project);
  if (end?.at === 'outside') throw new Obstacle(`${file.path} only passes ${name} on from "${end.edge.specifier}"`);
  if (end) return end;
  const hint = didYouMean(name, [...declared.keys(), ...symbols.allExports(file).names]);
  throw new Obstacle(`${file.path} neither declares nor exports ${name}${hint && `.${hint}`}`);
}

/** The files that stand for moved code: those that it leaves, and the barrels that pass them on. */
export function frontsOf({ symbols, parts, scope }: Selection): Set<SourceFile> {
  const passesOn = (edge: Import): boolean =>
    edge.form === 'export' ||
    edge.form === 'export-all' ||
    (edge.form === 'import' &&
      [...symbols.ownExports(edge.from).values()].some((entry) => 'from' in entry && entry.from === edge.start));
  return reachable(parts.keys(), {
    from: symbols.importers(),
    target: (edge) => (scope(edge.from) && passesOn(edge) ? edge.from : null),
  });
}

/**
 * Importing moved state by its old path may have run other files that fill it, such as a barrel's
 * `import './defaults'`. Their statements move too, or the state's users would find it empty.
 */
function addSetUp(selection: Selection): boolean {
  const { symbols, scope } = selection;
  const hasState = [...selection.parts.values()].some((parts) => [...parts].some(({ holds }) => holds === 'state'));
  if (!hasState) return false;
  const fronts = frontsOf(selection);
  const loaded = reachable(fronts, {
    from: (file: SourceFile) => file.imports,
    target: ({ target, written }) => (written === 'runtime' && target && scope(target) ? target : null),
  });
  const leadsToState = (file: SourceFile, local: string): boolean => {
    const imported = symbols.importedLocals(file).get(local);
    const end = imported && symbols.follow(imported.edge, imported.name.imported, scope).end;
    if (end?.at !== 'declaration' || !selection.moves(end.file, end.local)) return false;
    const partsOf = (name: string): Part[] => symbols.declarations(end.file).get(name) ?? [];
    const isState = (name: string): boolean => partsOf(name).some(({ holds }) => holds === 'state');
    return isState(end.local) || partsOf(end.local).some((part) => selection.reaches(end.file, part, isState));
  };
  let added = false;
  for (const file of loaded) {
    if (!file.imports.some(({ target }) => target && fronts.has(target))) continue;
    for (const part of symbols.outline(file).parts) {
      if (!part.runs || part.runs === 'prints' || selection.parts.get(file)?.has(part)) continue;
      if (!selection.reaches(file, part, (name) => leadsToState(file, name))) continue;
      selection.addPart(file, part);
      added = true;
    }
  }
  return added;
}
