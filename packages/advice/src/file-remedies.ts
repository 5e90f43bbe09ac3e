// The ways to take one edge out of a cycle of files by hand.
import {
  type CycleEdge,
  dirname,
  hopOf,
  type Import,
  joinPath,
  listOf,
  severityOf,
  type SourceFile,
  sortedUnique,
  stepOf,
  type Suggestion,
} from '@nx-strata/model';
import { type Context, movedText, placeText } from './context';
import { attempt } from './library/extraction';
import { layerOfTarget, mayImport } from './library/legality';
import { directFix } from './mechanical/fixes';
import { fixSuggestion } from './mechanical/suggestion';
import { subjectOf } from './move/layout';
import { type Need, Obstacle, Selection } from './move/selection';
import { extensionOf, freeName, kebab } from './names';

export interface Remedy {
  edges: CycleEdge[];
  cost: number;
  /** The files that the importers then depend on instead. */
  instead: string[];
  /** The file that gives up code. */
  source?: SourceFile;
  suggestion: Suggestion;
}

/** Cheapest first. `top` is the cycle's step on the ladder. */
export function remediesFor(context: Context, edge: CycleEdge, top: number): Remedy[] {
  context.spend(20);
  const remedies = [
    top > 0 ? pastBarrel(context, edge) : undefined,
    extractFile(context, [edge], top),
    top === 0 && severityOf(context.workspace.config, 'file-cycle', 'lazy') === 'off'
      ? importLazily(context, edge)
      : undefined,
  ];
  return remedies.filter((remedy) => remedy !== undefined).sort((a, b) => a.cost - b.cost);
}

/** For cycles of types and lazy imports, which the generator leaves alone. */
function pastBarrel(context: Context, edge: CycleEdge): Remedy | undefined {
  const fixes = edge.imports.flatMap((one) => directFix(context.symbols, one) ?? []);
  if (fixes.length < edge.imports.length) return undefined;
  const sources = fixes.flatMap((fix) => ('sources' in fix ? [...fix.sources.values()] : []));
  const { kind, message, cuts } = fixSuggestion(context, fixes, '');
  const instead = sources.flatMap(({ file, via }) => (file ?? via?.target)?.path ?? []);
  return { edges: [edge], cost: 1, instead, suggestion: { kind, message: message.trimEnd(), cuts } };
}

function importLazily({ symbols }: Context, edge: CycleEdge): Remedy | undefined {
  const [first] = edge.imports as [Import];
  const names = edge.imports
    .flatMap((one) => symbols.namesOf(one))
    .filter(({ use }) => use !== 'type' && use !== 'none');
  if (
    names.length === 0 ||
    edge.imports.some(({ form }) => form !== 'import') ||
    names.some(({ use }) => use !== 'value')
  )
    return undefined;
  if (!names.every(({ local }) => symbols.outline(first.from).awaitable.includes(local))) return undefined;
  const message = `${placeText(first)} needs ${listOf(names.map(({ local }) => local))} only in async functions. Load it there with await import('${first.specifier}').`;
  return {
    edges: [edge],
    cost: 2_000,
    instead: [],
    suggestion: { kind: 'import-lazily', message, cuts: edge.imports.map(hopOf) },
  };
}

/** Moves what the importers take, with its helpers, out of the one file that declares it. */
export function extractFile(context: Context, edges: CycleEdge[], top: number): Remedy | undefined {
  const { symbols, workspace } = context;
  const imports = edges.flatMap((edge) => edge.imports);
  const { project } = imports[0]!.from;
  if (imports.some(({ form, from }) => form !== 'import' || from.project !== project)) return undefined;
  const ends = imports.flatMap((one) =>
    symbols.takenBy(one).map((name) => symbols.follow(one, name, (file) => file.project === project).end),
  );
  const [first] = ends;
  if (first?.at !== 'declaration' || !ends.every((end) => end?.at === 'declaration' && end.file === first.file))
    return undefined;
  const { file } = first;
  const selection = new Selection(symbols, (other) => other === file);
  const closed = attempt(() => {
    for (const end of ends) selection.add(end as typeof first);
    selection.close();
  });
  if (closed instanceof Obstacle || selection.whole.has(file) || imports.some(({ from }) => from === file))
    return undefined;

  const pathOf = (stem: string): string => joinPath(dirname(file.path), stem + extensionOf(file.path));
  const path = pathOf(
    freeName(kebab(subjectOf(selection, file) ?? 'shared'), (stem) => workspace.graph.sources.has(pathOf(stem))),
  );
  const keepsLayers = workspace.layering.every((stack) => {
    const layer = stack.layerAt(path, project);
    const users = [file, ...imports.map(({ from }) => from)];
    const mayUse = ({ edge }: Need): boolean =>
      mayImport(layer, layerOfTarget(stack, edge), edge.toProject !== project);
    return (
      layer === stack.byFile[file.index] ||
      (users.every((user) => mayImport(stack.byFile[user.index], layer, false)) && selection.needs.every(mayUse))
    );
  });
  if (!keepsLayers) return undefined;
  const isErased = ({ edge, name }: Need): boolean =>
    stepOf(edge) > top || (top < 2 && symbols.namesOf(edge).find(({ imported }) => imported === name)?.use === 'type');
  const instead = selection.needs.flatMap((need) => (need.edge.target && !isErased(need) ? need.edge.target.path : []));
  const users = listOf(sortedUnique(edges.map(({ from }) => from)), 3);
  const message = `Move ${movedText(selection)} to a new file, ${path}, and import from there in ${users}.`;
  const suggestion: Suggestion = { kind: 'extract-file', message, moves: selection.labels, cuts: imports.map(hopOf) };
  return { edges, cost: selection.cost, instead, source: file, suggestion };
}
