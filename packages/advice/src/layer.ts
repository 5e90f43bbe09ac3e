// Advice for imports that break a layer.
import {
  getOrAdd,
  groupBy,
  hopOf,
  memoize,
  once,
  type Project,
  type Stack,
  type Suggestion,
  type Violation,
} from '@nx-strata/model';
import { type Context, placeText } from './context';
import { ENDS, type Fault, isWithinReach, lowerInProject, raiseImporter } from './layer-moves';
import { attempt, draftFor, extractionOf, suggestionOf } from './library/extraction';
import { isLegal, layerOfTarget, mayImport } from './library/legality';
import { nodeAt, nodeOf } from './library/project-links';
import { passThroughFix } from './mechanical/across';
import { directFix } from './mechanical/fixes';
import { fixSuggestion } from './mechanical/suggestion';
import { Obstacle } from './move/selection';

/** From this many findings between two projects, one library for them all is tried first. */
const MIN_JOINT = 3;

/** Returns the adviser, which remembers its plans: many findings are about the same projects and names. */
export function layerAdviser(context: Context, violations: Violation[]): (violation: Violation) => void {
  const known = new Map<string, Suggestion | Obstacle>();
  const faultFor = memoize((violation: Violation) => faultOf(context, violation));
  const pairOf = ({ edge, own }: Fault): string => [nodeOf(edge.from), own.name, nodeAt(edge)].join('\0');
  /** The rank of the highest layer that a project imports from. An import of a project in no layer may lead anywhere. */
  const highestNeed = memoize((stack: Stack) =>
    memoize((project: Project) =>
      (context.symbols.filesOf().get(project) ?? [])
        .flatMap(({ test, imports }) =>
          test ? [] : imports.filter(({ toProject }) => toProject && toProject !== project),
        )
        .reduce((highest, edge) => Math.max(highest, layerOfTarget(stack, edge)?.rank ?? Infinity), -1),
    ),
  );
  const pairs = once(() =>
    groupBy(
      violations.flatMap((one) => (one.rule === 'layer' && faultFor(one)) || []),
      pairOf,
    ),
  );
  const lower = (fault: Fault): Suggestion | Obstacle => {
    const { edge } = fault;
    const isInner = edge.toProject === edge.from.project;
    const same = isInner ? [] : pairs().get(pairOf(fault))!;
    const joint =
      same.length >= MIN_JOINT && getOrAdd(known, pairOf(fault), () => attempt(() => lowerIntoLibrary(context, same)));
    if (joint && !(joint instanceof Obstacle)) return joint;
    const key = [pairOf(fault), edge.form, edge.target?.path ?? edge.specifier, ...context.symbols.takenBy(edge)].join(
      '\0',
    );
    return getOrAdd(known, key, () =>
      attempt(() => (isInner ? lowerInProject(context, fault) : lowerIntoLibrary(context, [fault]))),
    );
  };
  return (violation) => {
    const fault = faultFor(violation);
    if (!fault) return;
    const explain = (text: string): void => void (violation.details = [...(violation.details ?? []), text]);
    if (context.isSpent)
      return explain('No move was planned, to keep the check fast. There will be one once there are fewer findings.');
    context.spend(5);
    const { edge, stack } = fault;
    const last = violation.chain!.at(-1)!;
    const lowered = lower(fault);
    const suggestions = [
      pastBarrel(context, fault),
      lowered instanceof Obstacle ? undefined : { ...lowered, cuts: [hopOf(edge)] },
      raiseImporter(context, fault, layerOfTarget(stack, last)!, last),
    ].filter((suggestion) => suggestion !== undefined);
    violation.suggestions = [...(violation.suggestions ?? []), ...suggestions];
    if (suggestions.length > 0 || !(lowered instanceof Obstacle)) return;
    explain(
      `No move helps: ${lowered.message}. Have what is needed passed in, and cut:\n${context.listImports([edge])}`,
    );
    const project = edge.toProject;
    if (
      project &&
      project !== edge.from.project &&
      !fault.own.isolated &&
      highestNeed(stack)(project) <= fault.own.rank
    ) {
      explain(
        `Or put ${project.name} in layer "${fault.own.name}" in ${context.workspace.config.file}: it imports nothing from above that.`,
      );
    }
  };
}

function faultOf({ workspace }: Context, { chain = [] }: Violation): Fault | undefined {
  const [edge, last] = [chain[0]!, chain.at(-1)!];
  const crosses = edge.from.project !== last.toProject;
  const stack = workspace.layering.find(
    (one) => !(one.within && crosses) && !mayImport(one.byFile[edge.from.index], layerOfTarget(one, last), crosses),
  );
  return stack && { edge, stack, own: stack.byFile[edge.from.index]! };
}

/** The names are declared in a layer that is allowed, and only passed on by one that is not. */
function pastBarrel(context: Context, fault: Fault): Suggestion | undefined {
  const across = isLegal(fault.stack, fault.edge) ? undefined : passThroughFix(context, fault.edge);
  if (across) return fixSuggestion(context, [across], ENDS);
  const fix = directFix(context.symbols, fault.edge);
  if (fix?.kind !== 'import-directly') return undefined;
  const files = [...fix.sources.values()].flatMap(({ file, via }) => file ?? via?.target ?? []);
  if (!files.every((file) => isWithinReach(context, fault, file))) return undefined;
  const { kind, message, cuts } = fixSuggestion(context, [fix], ENDS);
  return { kind, message, cuts };
}

/** The faults are all between the same projects, from the same layer. */
function lowerIntoLibrary(context: Context, faults: Fault[]): Suggestion {
  const fault = faults[0]!;
  const edges = faults.map(({ edge }) => edge);
  const { edge, stack, own } = fault;
  const draft = draftFor(context, edges, {
    isCut: ({ from, to }) => from === nodeOf(edge.from) && to === nodeAt(edge),
    bars: (needed) => {
      const layer = layerOfTarget(stack, needed);
      return layer ? !mayImport(own, layer, true) : !!needed.target && !isWithinReach(context, fault, needed.target);
    },
  });
  const extraction = extractionOf(context, draft, [], edges);
  if (extraction.cuts.length < edges.length)
    throw new Obstacle(`${placeText(edge)} takes "${edge.specifier}" in a way that cannot be redirected`);
  return suggestionOf(
    context,
    extraction,
    edges.length > 1 ? `That ends all ${edges.length} violations between the two projects.` : ENDS,
  );
}
