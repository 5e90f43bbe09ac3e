// Advice for cycles of files.
import {
  cyclicGroups,
  type CycleEdge,
  groupBy,
  type Import,
  memoize,
  plural,
  type SourceFile,
  stepOf,
  type Suggestion,
  type Violation,
} from '@nx-strata/model';
import { type Context, ENDS_CYCLE, inSeries } from './context';
import { feedbackArcs } from './feedback-arcs';
import { extractFile, remediesFor, type Remedy } from './file-remedies';
import { FixPlanner } from './mechanical/plan';
import { fixSuggestion } from './mechanical/suggestion';
import { commandOf } from './names';

/** A group of more files gets no plan while it is checked. The generator still has one. */
const MAX_PLANNED = 2_000;
/** With up to this many edges, each is tried for a remedy. With more, only the cheapest few to cut are. */
const MAX_TRIED = 12;
const MAX_STEPS = 3;
const NO_REMEDY = 1e6;

const HELD_BACK = {
  order:
    'Importing past the barrels is not safe here: some of these files read each other as they load, so their order matters.',
  effects:
    'Some imports have to stay as they are: changing them would drop or reorder the side effects of what they load.',
};

/** `extractions` gives the libraries that would end the cycle between its projects. */
export function adviseFileCycle(context: Context, violation: Violation, extractions: () => Suggestion[]): void {
  const members = violation.members!.map((path) => context.workspace.graph.file(path)!);
  const top = violation.chain!.reduce((step, edge) => Math.max(step, stepOf(edge)), 0);
  const outcome = (left: number): string =>
    left === 0 ? ENDS_CYCLE : `That leaves ${left} of its ${plural(members.length, 'file')} in a cycle.`;
  const isPlanned = members.length <= MAX_PLANNED && !context.isSpent;
  const planner = new FixPlanner(
    context.symbols,
    { edits: () => true, kinds: ['import-type', 'import-directly'] },
    context.cycleOf,
  );
  const groups = isPlanned && top === 0 ? planner.plan(members) : [members];
  const { fixes } = planner;
  const steps = fixes.length > 0 ? [fixSuggestion(context, fixes, outcome(groups.flat().length))] : [];
  const libraries = groups.length > 0 ? extractions() : [];
  if (libraries.length > 0) {
    violation.suggestions = [...(violation.suggestions ?? []), ...libraries];
    return;
  }
  const edges = groups.length === 0 ? [] : fixes.length > 0 ? edgesAfter(planner, groups) : violation.edges!();
  context.spend(isPlanned ? 3 * members.length : 0);

  const useful = memoize((edge: CycleEdge) =>
    isPlanned ? remediesFor(context, edge, top).filter((remedy) => !leadsBack(edges, remedy)) : [],
  );
  const isSmall = edges.length <= MAX_TRIED;
  const weightOf = (edge: CycleEdge): number =>
    (isSmall ? useful(edge)[0]?.cost : undefined) ?? NO_REMEDY + effortOf(context, edge, isPlanned);
  const cut = feedbackArcs(edges.map((edge) => ({ from: edge.from, to: edge.to, edge, weight: weightOf(edge) }))).map(
    ({ edge }) => edge,
  );
  const found = (isSmall ? cut : cut.slice(0, MAX_STEPS)).flatMap((edge) => useful(edge).slice(0, 1));
  // What leaves one file goes to one new file.
  const merged = [...groupBy(found, (remedy) => remedy.source ?? remedy).values()].flatMap((same) => {
    const joint =
      same.length > 1 &&
      extractFile(
        context,
        same.flatMap((remedy) => remedy.edges),
        top,
      );
    return joint && !leadsBack(edges, joint) ? joint : same[0]!;
  });
  let remedies = merged.slice(0, MAX_STEPS);
  const leftAfter = (count: number): number => filesInCycles(edges, remedies.slice(0, count));
  if (remedies.length > 0 && leftAfter(remedies.length) >= groups.flat().length) remedies = [];
  steps.push(...remedies.map(({ suggestion }, at) => withOutcome(suggestion, outcome(leftAfter(at + 1)))));

  const open = cut
    .filter((edge) => !remedies.some((remedy) => remedy.edges.includes(edge)))
    .flatMap(({ imports }) => imports);
  const others =
    isSmall && steps.length === 1 && remedies.length === 1 && open.length === 0 ? edges.flatMap(useful) : [];
  const [other] = others
    .filter((remedy) => remedy !== remedies[0] && filesInCycles(edges, [remedy]) === 0)
    .sort((a, b) => a.cost - b.cost);
  violation.suggestions = [
    ...(violation.suggestions ?? []),
    ...inSeries(steps),
    ...(other ? [withOutcome(other.suggestion, ENDS_CYCLE)] : []),
  ];
  if (open.length === 0) return;
  const imports = [...new Set(open)];
  const opening =
    steps.length > 0
      ? 'No move ends all of it. Besides the fix below'
      : `${isPlanned ? 'No move helps' : 'No move was planned, to keep the check fast'}. To end the cycle`;
  violation.details = [
    ...(violation.details ?? []),
    ...(!isPlanned && top === 0 ? [`${commandOf('fix')} looks for mechanical fixes in a cycle of any size.`] : []),
    ...(planner.heldBack ? [HELD_BACK[planner.heldBack]] : []),
    `${opening}, cut ${imports.length > 1 ? `these ${plural(imports.length, 'import')}` : 'this import'}:\n${context.listImports(imports, 5)}`,
  ];
}

function withOutcome(suggestion: Suggestion, outcome: string): Suggestion {
  return { ...suggestion, message: `${suggestion.message} ${outcome}` };
}

/** The edges inside the groups that the mechanical fixes leave. */
function edgesAfter(planner: FixPlanner, groups: SourceFile[][]): CycleEdge[] {
  return groups.flatMap((group) => {
    const inside = new Set(group);
    return group.flatMap((file) => {
      const pairs = file.imports.flatMap((edge) => {
        const fix = planner.applied.get(edge);
        const targets = fix
          ? planner.targetsOf(fix)
          : edge.target && inside.has(edge.target) && edge.kind === 'runtime'
            ? [edge.target]
            : [];
        return targets.filter((target) => inside.has(target)).map(({ path }) => ({ to: path, edge }));
      });
      return [...groupBy(pairs, ({ to }) => to)].map(([to, all]) => ({
        from: file.path,
        to,
        imports: all.map(({ edge }) => edge),
      }));
    });
  });
}

/** A barrel's re-export is its whole purpose, so it is the last thing to cut. */
function effortOf({ symbols }: Context, { imports }: CycleEdge, byNames: boolean): number {
  const effort = (edge: Import): number =>
    edge.form.startsWith('export') ? 4 * NO_REMEDY : byNames ? symbols.namesOf(edge).length : 1;
  return imports.reduce((sum, edge) => sum + effort(edge), 0);
}

function successorsWith(edges: CycleEdge[], remedies: Remedy[]): Map<string, string[]> {
  const instead = new Map(remedies.flatMap((remedy) => remedy.edges.map((edge) => [edge, remedy.instead])));
  const leaving = groupBy(edges, ({ from }) => from);
  return new Map([...leaving].map(([from, all]) => [from, all.flatMap((edge) => instead.get(edge) ?? edge.to)]));
}

function filesInCycles(edges: CycleEdge[], remedies: Remedy[]): number {
  const next = successorsWith(edges, remedies);
  return cyclicGroups([...next.keys()], (path) => next.get(path)!).flat().length;
}

/** Whether what an importer would depend on leads back to it, which would put the new file in the cycle. */
function leadsBack(edges: CycleEdge[], remedy: Remedy): boolean {
  const next = remedy.instead.length > 0 ? successorsWith(edges, [remedy]) : undefined;
  const reached = new Set(remedy.instead);
  for (const path of reached) for (const other of next?.get(path) ?? []) reached.add(other);
  return remedy.edges.some(({ from }) => reached.has(from)) || (!!remedy.source && reached.has(remedy.source.path));
}
