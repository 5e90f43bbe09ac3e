import { type Import, type SourceFile } from '@nx-strata/model';
import type { ImportedName } from '@nx-strata/source';
import type { Context } from '../context';
import { addTests, assetsOf } from './companions';
import { effectFinder, keepJudge } from './effects';
import { layoutOf } from './layout';
import { type IndexOrder, indexOrder } from './order';
import { type MovedName, PublicApi } from './public-api';
import { type Redirect, redirectOf } from './redirects';
import { type Chosen, frontsOf, select } from './select';
import { isIn, Obstacle, type Selection } from './selection';

/** What is left of a file that gives up some of its declarations. */
export interface Remainder {
  /** The top-level names that it still refers to. */
  uses: Set<string>;
  /** Its moved declarations that it still refers to or exports, by local name. */
  moved: Map<string, MovedName>;
}

/** Everything that a move does to code, before the library has a name or a place. */
export interface MovePlan {
  selection: Selection;
  api: PublicApi;
  /** The new path of each file that gives up code, and of each asset, relative to the library's root. */
  places: Map<string, string>;
  assets: Set<string>;
  remainders: Map<SourceFile, Remainder>;
  /** Files that move whole but are named from elsewhere, with the exports that a file left in their place passes on. */
  stubs: Map<SourceFile, Map<string, MovedName>>;
  redirects: Map<Import, Redirect>;
  /** The imports that no longer lead from their project to their target. */
  gone: Set<Import>;
  /** Redirected imports that leave a bare import behind, for the side effects of the old file. */
  stillLoaded: Set<Import>;
  /** Those that cannot, each with a file whose side effects it no longer runs. */
  lostEffects: Map<Import, SourceFile>;
  /** The files that will import the library. */
  users: Set<SourceFile>;
  /** Tests of moved files that need code which stays, and so stay too. */
  stayingTests: SourceFile[];
  order: IndexOrder;
}

/** Plans to move files, folders and `file#name` into a new library. Throws an `Obstacle` where that is not safe. */
export function planMove(context: Context, moves: readonly string[], maxFiles?: number): MovePlan {
  const { symbols } = context;
  const chosen = select(symbols, moves, maxFiles);
  const { selection } = chosen;
  const stayingTests = addTests(chosen);
  const broken = symbols.graph.problems.find(({ file }) => selection.parts.has(symbols.graph.file(file)!));
  if (broken) throw new Obstacle(`${broken.file}:${broken.line} has an error: ${broken.message}`);
  const assets = assetsOf(chosen);
  const plan: MovePlan = {
    selection,
    api: new PublicApi(selection),
    places: layoutOf(selection, assets),
    assets,
    remainders: new Map(),
    stubs: new Map(),
    redirects: new Map(),
    gone: new Set(),
    stillLoaded: new Set(),
    lostEffects: new Map(),
    users: new Set(),
    stayingTests,
    order: indexOrder(selection, doorsFromOutside(selection)),
  };
  for (const file of selection.parts.keys()) {
    if (!selection.whole.has(file)) split(plan, file);
    else {
      for (const edge of file.imports) plan.gone.add(edge);
      if (symbols.entries(file.project).has(file.path)) leaveStub(plan, file);
    }
  }
  redirectImporters(plan);
  keepEffects(context, plan);
  exportSeeds(plan, chosen);
  const remote = selection.needs.find(({ edge }) => symbols.isRemote(edge))?.edge;
  if (remote && [...plan.users].some(({ project }) => project !== remote.from.project)) {
    throw new Obstacle(
      `${remote.from.path}:${remote.line} loads the remote "${remote.specifier}", which the library's other users may not know`,
    );
  }
  return plan;
}

/** The files through which other projects came to the moved code. */
function doorsFromOutside(selection: Selection): SourceFile[] {
  const importers = selection.symbols.importers();
  return [...frontsOf(selection)].filter((file) => importers(file).some(({ from }) => from.project !== file.project));
}

function split(plan: MovePlan, file: SourceFile): void {
  const { selection, api } = plan;
  const { symbols } = selection;
  const taken = selection.parts.get(file)!;
  const { parts } = symbols.outline(file);
  const uses = new Set(parts.flatMap((part) => (taken.has(part) ? [] : selection.usesOf(file, part))));
  const exported = [...symbols.ownExports(file).values()].flatMap((entry) =>
    'sort' in entry ? (entry.local ?? 'default') : [],
  );
  const moved = new Map<string, MovedName>();
  for (const local of [...uses, ...exported]) {
    if (selection.moves(file, local)) moved.set(local, api.export(api.ofLocal(file, local)));
  }
  plan.remainders.set(file, { uses, moved });
  if (moved.size > 0 || [...taken].some(({ runs }) => runs)) plan.users.add(file);
  for (const edge of file.imports) {
    const isDropped = symbols.namesOf(edge).length > 0 && keptNames(plan, edge).length === 0;
    if (isDropped || [...taken].some((part) => isIn(edge, part))) plan.gone.add(edge);
  }
}

/** The names of an import that its file still has use for. Those that it never used are left alone. */
export function keptNames({ selection, remainders }: MovePlan, edge: Import): ImportedName[] {
  const { symbols } = selection;
  const names = symbols.namesOf(edge);
  const remainder = remainders.get(edge.from);
  if (!remainder || edge.form === 'export') return names;
  const passedOn = [...symbols.ownExports(edge.from).values()].flatMap((entry) =>
    'from' in entry && entry.from === edge.start ? entry.imported : [],
  );
  const movedUses = new Set([...selection.parts.get(edge.from)!].flatMap((part) => selection.usesOf(edge.from, part)));
  return names.filter(
    ({ local, imported }) => remainder.uses.has(local) || passedOn.includes(imported) || !movedUses.has(local),
  );
}

function leaveStub({ selection, api, stubs, users }: MovePlan, file: SourceFile): void {
  if (stubs.has(file)) return;
  const { names, open } = selection.symbols.allExports(file);
  if (open)
    throw new Obstacle(`${file.path} passes on all of a package with "export *", so its names cannot be listed`);
  const exports = new Map<string, MovedName>();
  for (const name of names) {
    const moved = api.ofExport(file, name);
    if (!moved) throw new Obstacle(`${file.path} exports ${name}, whose declaration could not be found`);
    exports.set(name, api.export(moved));
  }
  stubs.set(file, exports);
  users.add(file);
}

function redirectImporters(plan: MovePlan): void {
  const { selection, api, gone } = plan;
  const { symbols, whole } = selection;
  const edges = [...frontsOf(selection)].flatMap(symbols.importers()).filter((edge) => !gone.has(edge));
  symbols.prepareNames(edges);
  for (const edge of edges.sort((a, b) => a.from.index - b.from.index || a.start - b.start)) {
    if (gone.has(edge)) continue;
    const target = edge.target!;
    // Inside a project, a barrel goes on passing on whatever file is still there.
    const isInner = edge.form === 'export-all' && edge.from.project === target.project;
    if (isInner && (!whole.has(target) || plan.stubs.has(target))) continue;
    const redirect = redirectOf(selection, api, edge, keptNames(plan, edge));
    const isComplete = redirect && (redirect.how !== 'names' || redirect.all);
    if (redirect) {
      plan.redirects.set(edge, redirect);
      plan.users.add(edge.from);
    }
    // `loadRemote<typeof import('x')>('x')` goes as one.
    if (isComplete)
      for (const inner of edge.form === 'loader' ? edge.from.imports.filter((other) => isIn(other, edge)) : [edge])
        gone.add(inner);
    else if (whole.has(target)) {
      if (edge.form === 'worker' || edge.form === 'script-src') {
        throw new Obstacle(`${edge.from.path}:${edge.line} needs ${target.path} to be where it is`);
      }
      leaveStub(plan, target);
    }
  }
}

function keepEffects(context: Context, plan: MovePlan): void {
  const [effectBehind, mayKeep] = [effectFinder(plan.selection), keepJudge(context)];
  for (const edge of plan.redirects.keys()) {
    const effect = plan.gone.has(edge) && !plan.selection.whole.has(edge.target!) && effectBehind(edge);
    if (!effect) continue;
    if (mayKeep(edge)) {
      plan.gone.delete(edge);
      plan.stillLoaded.add(edge);
    } else plan.lostEffects.set(edge, effect);
  }
}

/** What was asked for by name is public even if nothing uses it yet. */
function exportSeeds({ selection, api }: MovePlan, { seeds }: Chosen): void {
  for (const seed of seeds) {
    const { file } = seed;
    if (!selection.whole.has(file) && seed.at === 'declaration') api.export(api.ofLocal(file, seed.local), true);
    for (const name of selection.whole.has(file) && !file.test ? selection.symbols.allExports(file).names : []) {
      const moved = api.ofExport(file, name);
      if (moved) api.export(moved, true);
    }
  }
}
