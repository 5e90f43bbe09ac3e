// Advice for cycles of files.
import {
  cyclicGroups,
  type CycleEdge,
  dirname,
  groupBy,
  hopOf,
  type Import,
  joinPath,
  listOf,
  memoize,
  plural,
  severityOf,
  stepOf,
  type Suggestion,
  type Violation,
} from '@nx-strata/model';
import { type Context, movedText, placeText } from './context';
import { feedbackArcs } from './feedback-arcs';
import { attempt } from './library/extraction';
import { layerOfTarget, mayImport } from './library/legality';
import { directFix } from './mechanical/fixes';
import { planFixes } from './mechanical/plan';
import { fixSuggestion } from './mechanical/suggestion';
import { subjectOf } from './move/layout';
import { Obstacle, Selection } from './move/selection';
import { extensionOf, freeName, kebab } from './names';

/** A group of more files gets no plan while it is checked. The generator still has one. */
const MAX_PLANNED = 2_000;
/** How many edges of a group are tried for a remedy. */
const MAX_TRIED = 12;
const MAX_TRIED_IN_LARGE = 4;
const MAX_STEPS = 4;
const NO_REMEDY = 1e6;

/** A way to take one edge out. */
interface Remedy {
  edge: CycleEdge;
  cost: number;
  /** The files that the importer then depends on in its stead. */
  instead: string[];
  suggestion: Suggestion;
}

export function adviseFileCycle(context: Context, violation: Violation): void {
  const { symbols, workspace } = context;
  const edges = violation.edges!();
  const members = violation.members!.map((path) => workspace.graph.file(path)!);
  const top = Math.max(0, ...violation.chain!.map(stepOf));
  const outcome = (left: number): string =>
    left === 0 ? 'That ends the cycle.' : `That leaves ${left} of its ${plural(members.length, 'file')} in a cycle.`;
  const suggestions: Suggestion[] = (violation.suggestions ??= []);

  const isPlanned = top === 0 && members.length <= MAX_PLANNED && !context.isSpent;
  const plan = isPlanned
    ? planFixes(symbols, members, { edits: () => true, kinds: ['import-type', 'import-directly'] })
    : undefined;
  context.spend(isPlanned ? edges.length : 0);
  const fixed = plan?.fixes.length ? plan.left.flat().length : members.length;
  if (plan?.fixes.length) suggestions.push(fixSuggestion(context, plan.fixes, outcome(fixed)));
  if (fixed === 0) return;

  const remedyFor = memoize((edge: CycleEdge) =>
    context.isSpent ? [] : remediesFor(context, edge, new Set(violation.members), top),
  );
  const isSmall = edges.length <= MAX_TRIED;
  const leftAfter = (remedies: Remedy[]): number => filesInCycles(edges, remedies);
  // A remedy whose new file would be in the cycle is none.
  const useful = memoize((edge: CycleEdge) => remedyFor(edge).filter((remedy) => !returns(edges, remedy)));
  const weightOf = (edge: CycleEdge): number =>
    (isSmall ? useful(edge)[0]?.cost : undefined) ?? NO_REMEDY + effortOf(context, edge);
  const cut = feedbackArcs(edges.map((edge) => ({ ...edge, edge, weight: weightOf(edge) }))).map(({ edge }) => edge);
  const tried =
    isSmall || members.length > MAX_PLANNED ? cut.slice(0, isSmall ? MAX_STEPS : 0) : cut.slice(0, MAX_TRIED_IN_LARGE);
  const steps = tried.flatMap((edge) => useful(edge).slice(0, 1));
  const left = steps.length > 0 ? leftAfter(steps) : members.length;
  if (left < fixed) {
    for (const [at, { suggestion }] of steps.entries()) {
      const message = `${suggestion.message} ${outcome(leftAfter(steps.slice(0, at + 1)))}`;
      const series = steps.length > 1 && { message: `Step ${at + 1} of ${steps.length}: ${message}`, step: at + 1 };
      suggestions.push({ ...suggestion, message, ...series });
    }
  }
  if (left === 0) {
    const others =
      isSmall && steps.length === 1
        ? edges.flatMap(useful).filter((remedy) => remedy !== steps[0] && leftAfter([remedy]) === 0)
        : [];
    for (const { suggestion } of others.sort((a, b) => a.cost - b.cost).slice(0, 1)) {
      suggestions.push({ ...suggestion, message: `${suggestion.message} ${outcome(0)}` });
    }
    return;
  }
  const imports = cut.flatMap((edge) => edge.imports);
  const opening =
    suggestions.length > 0
      ? 'No move ends all of it'
      : plan || top > 0
        ? 'No move helps'
        : 'No move was planned for a cycle of this size';
  violation.details = [
    ...(violation.details ?? []),
    ...(plan?.heldBack ? [HELD_BACK[plan.heldBack]] : []),
    `${opening}. To end the cycle, cut ${imports.length > 1 ? `these ${plural(imports.length, 'import')}` : 'this import'}:\n${context.listImports(imports, 5)}`,
  ];
}

const HELD_BACK = {
  order:
    'Changing how these files import each other is not safe on its own: some read each other as they load, so the order matters.',
  effects:
    'Some imports have to stay as they are: changing them would drop or reorder the side effects of what they load.',
};

/** A barrel's re-export is its whole purpose, so it is the last thing to cut. */
function effortOf({ symbols }: Context, { imports }: CycleEdge): number {
  const effort = (edge: Import): number =>
    edge.form.startsWith('export') ? 4 * NO_REMEDY : symbols.namesOf(edge).length;
  return imports.reduce((sum, edge) => sum + effort(edge), 0);
}

function successorsWith(edges: CycleEdge[], remedies: Remedy[]): Map<string, string[]> {
  const instead = new Map(remedies.map((remedy) => [remedy.edge, remedy.instead]));
  const leaving = groupBy(edges, ({ from }) => from);
  return new Map([...leaving].map(([from, all]) => [from, all.flatMap((edge) => instead.get(edge) ?? edge.to)]));
}

function filesInCycles(edges: CycleEdge[], remedies: Remedy[]): number {
  const next = successorsWith(edges, remedies);
  return cyclicGroups([...next.keys()], (path) => next.get(path)!).flat().length;
}

/** Whether what the importer would depend on leads back to it. */
function returns(edges: CycleEdge[], remedy: Remedy): boolean {
  const next = remedy.instead.length > 0 ? successorsWith(edges, [remedy]) : undefined;
  const reached = new Set(remedy.instead);
  for (const path of reached) for (const other of next?.get(path) ?? []) reached.add(other);
  return reached.has(remedy.edge.from);
}

/** Cheapest first. */
function remediesFor(context: Context, edge: CycleEdge, members: Set<string>, top: number): Remedy[] {
  context.spend(20);
  const remedies = [
    top > 0 ? pastBarrel(context, edge) : undefined,
    extractFile(context, edge, members, top),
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
  return { edge, cost: 1, instead, suggestion: { kind, message: message.trimEnd(), cuts } };
}

function importLazily({ symbols }: Context, edge: CycleEdge): Remedy | undefined {
  const [first] = edge.imports as [Import];
  const names = edge.imports
    .flatMap((one) => symbols.namesOf(one))
    .filter(({ use }) => use !== 'type' && use !== 'none');
  const isAwaitable = ({ local, use }: (typeof names)[number]): boolean =>
    use === 'value' && symbols.outline(first.from).awaitable.includes(local);
  if (names.length === 0 || edge.imports.some(({ form }) => form !== 'import') || !names.every(isAwaitable))
    return undefined;
  const message = `${placeText(first)} needs ${listOf(names.map(({ local }) => local))} only in async functions. Load it there with await import('${first.specifier}').`;
  return {
    edge,
    cost: 2_000,
    instead: [],
    suggestion: { kind: 'import-lazily', message, cuts: edge.imports.map(hopOf) },
  };
}

/** Moves what the importer takes, with its helpers, out of the file that declares it. */
function extractFile(context: Context, edge: CycleEdge, members: Set<string>, top: number): Remedy | undefined {
  const { symbols, workspace } = context;
  const { graph, layering } = workspace;
  if (edge.from === edge.to || edge.imports.some(({ form }) => form !== 'import')) return undefined;
  const { from } = edge.imports[0]!;
  const ends = edge.imports.flatMap((one) =>
    symbols.takenBy(one).map((name) => symbols.follow(one, name, ({ path }) => members.has(path)).end),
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
  if (closed instanceof Obstacle || selection.whole.has(file)) return undefined;

  const pathOf = (stem: string): string => joinPath(dirname(file.path), stem + extensionOf(file.path));
  const path = pathOf(
    freeName(kebab(subjectOf(selection, file) ?? 'shared'), (stem) => graph.sources.has(pathOf(stem))),
  );
  const keepsLayers = layering.every((stack) => {
    const layer = stack.layerAt(path, file.project);
    return (
      layer === stack.byFile[file.index] ||
      (mayImport(stack.byFile[from.index], layer, from.project !== file.project) &&
        mayImport(stack.byFile[file.index], layer, false) &&
        selection.needs.every((need) =>
          mayImport(layer, layerOfTarget(stack, need.edge), need.edge.toProject !== file.project),
        ))
    );
  });
  if (!keepsLayers || from.project !== file.project) return undefined;
  const isErased = ({ edge: one, name }: (typeof selection.needs)[number]): boolean =>
    stepOf(one) > top ||
    (top < 2 && !!name && symbols.namesOf(one).find(({ imported }) => imported === name)?.use === 'type');
  const instead = selection.needs.flatMap((need) => (need.edge.target && !isErased(need) ? need.edge.target.path : []));
  const message = `Move ${movedText(selection)} to a new file, ${path}, and import from there in ${edge.from}.`;
  const suggestion: Suggestion = {
    kind: 'extract-file',
    message,
    moves: selection.labels,
    cuts: edge.imports.map(hopOf),
  };
  return { edge, cost: selection.cost, instead, suggestion };
}
