// The moves by hand that put an import back within its layers.
import {
  basename,
  dirname,
  hopOf,
  type Import,
  joinPath,
  type Layer,
  type SourceFile,
  type Stack,
  type Suggestion,
} from '@nx-strata/model';
import { type Context, movedText, placeText } from './context';
import { isLegal, layerOfTarget, mayImport } from './library/legality';
import { subjectOf } from './move/layout';
import { Obstacle, Selection } from './move/selection';
import { extensionOf, freeName, isEntryName, kebab } from './names';

export const ENDS = 'That ends the violation.';
const MAX_FILES = 20;

/** An import at fault, in the stack that it breaks. */
export interface Fault {
  edge: Import;
  stack: Stack;
  own: Layer;
}

/** Whether a file of the faulty layer may import this one, and through any files in no layer, all that it imports. */
export function isWithinReach(context: Context, { stack, own, edge }: Fault, start: SourceFile): boolean {
  const files = new Set([start]);
  for (const file of files) {
    const [layer, crosses] = [stack.byFile[file.index], file.project !== edge.from.project];
    if (stack.within && crosses) continue;
    context.spend(0.25);
    if (context.isSpent || !mayImport(own, layer, crosses)) return false;
    for (const { target } of layer ? [] : file.imports) if (target) files.add(target);
  }
  return true;
}

/** Moves what is imported, with what it needs from higher layers, to the importer's own. */
export function lowerInProject(context: Context, fault: Fault): Suggestion {
  const { symbols, workspace } = context;
  const { edge, stack, own } = fault;
  const { from, target } = edge;
  if (!target) throw new Obstacle(`"${edge.specifier}" is not code`);
  const scope = (file: SourceFile): boolean => file.project === from.project && !isWithinReach(context, fault, file);
  const selection = new Selection(symbols, scope, MAX_FILES);
  const names = symbols.takenBy(edge);
  if (names.length === 0) selection.addFile(target);
  for (const name of names) {
    const { end } = symbols.follow(edge, name, scope);
    if (end && end.at !== 'outside') selection.add(end);
  }
  const [file] = selection.close().parts.keys();
  context.spend(10 * selection.parts.size);
  if (!file) throw new Obstacle(`the declaration of ${names.join(', ')} could not be found`);
  const isWhole = [...selection.parts.keys()].every((one) => selection.whole.has(one));
  const nameOf = (one: SourceFile): string =>
    selection.whole.has(one) && !isEntryName(one.path)
      ? basename(one.path)
      : kebab(subjectOf(selection, one) ?? 'shared') + extensionOf(one.path);
  const places = new Map(
    [...selection.parts.keys()].map((one) => [one, placeIn(context, stack, own, from, nameOf(one))]),
  );
  if ([...places.values()].includes(undefined))
    throw new Obstacle(`no folder would put the code in layer "${own.name}"`);
  for (const other of workspace.layering) {
    const layerOf = (one: SourceFile): Layer | undefined => other.layerAt(places.get(one)!, from.project);
    for (const need of selection.needs) {
      const crosses = need.edge.toProject !== from.project;
      if (!(other.within && crosses) && !mayImport(layerOf(need.file), layerOfTarget(other, need.edge), crosses)) {
        throw new Obstacle(
          `${placeText(need.edge)} needs "${need.edge.specifier}", which layer "${own.name}" may not import`,
        );
      }
    }
    const users = [...selection.whole]
      .flatMap(symbols.importers())
      .filter((one) => !one.from.test && !selection.whole.has(one.from));
    const barred = users.find(
      (one) => isLegal(other, one) && !isLegalFrom(other, one.from, layerOf(one.target!), from),
    );
    if (barred) throw new Obstacle(`${barred.from.path} could then no longer import it`);
  }
  const where = places.size === 1 ? places.get(file) : `${dirname(places.get(file)!)}/`;
  const message = `Move ${movedText(selection)} to ${where}, in layer "${own.name}". ${ENDS}`;
  return { kind: isWhole ? 'move-file' : 'extract-file', message, moves: selection.labels };
}

/** Whether `user` may import a file of this layer that lies in the project of `neighbour`. */
function isLegalFrom(stack: Stack, user: SourceFile, layer: Layer | undefined, neighbour: SourceFile): boolean {
  const crosses = user.project !== neighbour.project;
  return (!!stack.within && crosses) || mayImport(stack.byFile[user.index], layer, crosses);
}

/** A free path beside `neighbour` that is in the layer. */
function placeIn(
  { workspace }: Context,
  stack: Stack,
  layer: Layer,
  neighbour: SourceFile,
  name: string,
): string | undefined {
  const extension = extensionOf(name);
  const pathOf = (stem: string): string => joinPath(dirname(neighbour.path), stem + extension);
  const path = pathOf(freeName(name.slice(0, -extension.length), (stem) => workspace.graph.sources.has(pathOf(stem))));
  return stack.layerAt(path, neighbour.project) === layer ? path : undefined;
}

/** The importer belongs higher up, where nothing below that has need of it. */
export function raiseImporter(
  context: Context,
  { edge, stack }: Fault,
  layer: Layer,
  { target }: Import,
): Suggestion | undefined {
  const { from } = edge;
  if (!target || isEntryName(from.path)) return undefined;
  const path = placeIn(context, stack, layer, target, basename(from.path));
  const users = context.symbols
    .importers()(from)
    .filter((one) => !one.from.test);
  const isAcross = from.project !== target.project;
  // Between projects, only a file that leaves nothing behind can move without a new dependency.
  const leavesTies =
    users.some((one) => one.from.project !== target.project) ||
    from.imports.some((one) => one.toProject && one.toProject !== target.project);
  if (!path || (isAcross && leavesTies)) return undefined;
  const isFine = context.workspace.layering.every((other) => {
    const moved = other.layerAt(path, target.project);
    const mayUse = (one: Import): boolean =>
      (!!other.within && one.toProject !== target.project) ||
      mayImport(moved, layerOfTarget(other, one), one.toProject !== target.project);
    return users.every((one) => isLegalFrom(other, one.from, moved, target)) && from.imports.every(mayUse);
  });
  const message = `Move ${from.path} to ${path}, in layer "${layer.name}": no lower layer imports it. ${ENDS}`;
  return isFine ? { kind: 'move-file', message, moves: [from.path], cuts: [hopOf(edge)] } : undefined;
}
