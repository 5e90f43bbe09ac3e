import {
  changeOf,
  clashOf,
  Context,
  effectsNote,
  layerFault,
  type Library,
  type MovePlan,
  newCycle,
  Obstacle,
  placeLibrary,
  planMove,
  type ProjectLinks,
  stateNote,
} from '@nx-strata/advice';
import { type Graph, joinPath, listOf, type Workspace } from '@nx-strata/model';
import { type GeneratorCallback, logger, type Tree } from '@nx/devkit';
import { isAbsolute, relative } from 'node:path';
import { listOption, withTreeWorkspace } from '../../edits/open';
import { moveAssets, rewriteMocks } from './assets';
import { fitCompiler } from './compiler';
import { rewriteStayingCode } from './importers';
import { writeIndex } from './index-file';
import { install, linkPackage } from './link';
import { Move } from './move';
import { writeMovedCode } from './moved-code';
import { writeNxScaffold } from './nx-scaffold';
import { register, updateDependencies } from './register';
import { removeIdleRemotes } from './remotes';
import { copyTestConfig, modelFor, writeScaffold } from './scaffold';

export interface SharedLibOptions {
  name: string;
  move?: string | string[];
  directory?: string;
  importPath?: string;
  tags?: string | string[];
  layer?: string;
  skipInstall?: boolean;
}

export default function sharedLibGenerator(tree: Tree, options: SharedLibOptions): Promise<GeneratorCallback> {
  return withTreeWorkspace(tree, `Cannot create ${options.name}`, async (workspace) => {
    const { graph } = workspace;
    const context = new Context(workspace);
    const moves = movesIn(graph, options.move);
    const plan = moves.length > 0 ? planMove(context, moves) : undefined;
    const directory = options.directory && fromRoot(graph, options.directory);
    const library = placeLibrary(
      workspace,
      { ...options, name: String(options.name), directory, tags: listOption(options.tags) },
      plan,
    );
    const { root } = library.project;
    const clash =
      clashOf(workspace, library) ??
      (tree.exists(root) && tree.children(root).length > 0 ? `${root} exists already` : undefined);
    if (clash) throw new Obstacle(clash);
    const links = context.links();
    if (plan) checkMove(workspace, links, plan, library);

    const code = plan ? [...plan.selection.parts.keys()] : graph.files;
    const isJavaScript =
      code.length > 0 &&
      code.every(({ path }) => /\.[cm]?jsx?$/.test(path)) &&
      !(!plan && tree.exists('tsconfig.base.json'));
    const index = joinPath(root, isJavaScript ? 'src/index.js' : 'src/index.ts');
    const scaffolding = { tree, graph, library, plan, index, model: modelFor(graph, library, plan) };
    const finish = await writeNxScaffold(scaffolding);
    if (!finish) writeScaffold(scaffolding);
    copyTestConfig(scaffolding);
    if (!tree.exists(index)) tree.write(index, 'export {};\n');
    register(scaffolding, workspace);
    if (plan) applyMove(new Move(tree, plan, library), links, index);

    const isPackage = library.conventions.packages;
    return async () => {
      if (!options.skipInstall && (finish || isPackage)) await install(tree, finish);
      if (isPackage) linkPackage(tree, library);
    };
  });
}

function fromRoot({ root }: Graph, path: string): string {
  return isAbsolute(path) ? relative(root, path).replaceAll('\\', '/') : path;
}

/** Nx splits a list at every comma, so the pieces of a path that has one are put together again. */
function movesIn(graph: Graph, option: SharedLibOptions['move']): string[] {
  const moves: string[] = [];
  for (const piece of [option ?? []].flat().flatMap((item) => String(item).split(','))) {
    const joined = `${moves.at(-1)},${piece}`;
    const start = joined.replace(/#[\w$]+$/, '');
    if (graph.sources.paths.some((path) => path.startsWith(start))) moves[moves.length - 1] = joined;
    else if (piece.trim()) moves.push(fromRoot(graph, piece.trim()));
  }
  return moves;
}

function checkMove(workspace: Workspace, links: ProjectLinks, plan: MovePlan, library: Library): void {
  const cycle = newCycle(links, [changeOf(plan, library.project.name)]);
  if (cycle) {
    const need = plan.selection.needs.find(({ edge }) => (edge.toProject?.name ?? edge.target?.path) === cycle[1])!;
    const what = `${need.file.path} needs ${need.name ?? 'what it imports'} from "${need.edge.specifier}"`;
    throw new Obstacle(
      `it would be in the cycle ${cycle.join(' → ')}, since ${what}. Add that to --move, or move less`,
    );
  }
  const fault = layerFault(workspace, plan, library);
  if (fault) throw new Obstacle(`it would break a layer: ${fault}`);
}

function applyMove(move: Move, links: ProjectLinks, index: string): void {
  const { plan, library, graph, notes } = move;
  rewriteMocks(move);
  writeMovedCode(move);
  writeIndex(move, index);
  rewriteStayingCode(move);
  moveAssets(move);
  removeIdleRemotes(move);
  for (const code of move.staying.values()) code.save();
  fitCompiler(move);
  updateDependencies(move, links);

  if (plan.stayingTests.length > 0) {
    notes.push(`Left in place, since they need code that stays: ${listOf(plan.stayingTests.map(({ path }) => path))}.`);
  }
  if (!library.fitsConstraints)
    notes.push('Its tags do not satisfy every one of depConstraints. "nx-strata check" says which.');
  const state = stateNote(graph, links, plan, library.importPath);
  logger.info(`Moved to ${library.importPath}: ${listOf(plan.selection.labels, 12)}.`);
  for (const note of [state, effectsNote(plan.lostEffects), ...notes]) if (note) logger.warn(note);
}
