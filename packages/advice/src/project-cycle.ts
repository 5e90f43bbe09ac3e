// Advice for cycles of projects and of microfrontends.
import {
  groupBy,
  type Import,
  LADDER,
  listOf,
  memoize,
  plural,
  severityOf,
  stepOf,
  type Suggestion,
  type Violation,
} from '@nx-strata/model';
import type { Context } from './context';
import { feedbackArcs } from './feedback-arcs';
import { attempt, type Draft, draftFor, type Extraction, extractionOf, suggestionOf } from './library/extraction';
import { type Change, inCycles, type Link, nodeAt, nodeOf, reachedFrom } from './library/project-links';
import { shortcutAcross } from './mechanical/across';
import { fixSuggestion } from './mechanical/suggestion';
import { Obstacle } from './move/selection';

/** In a group with more links than this, a link weighs as much as it has imports, and no move is tried to find out. */
const MAX_WEIGHED = 24;
const MAX_STEPS = 8;
const UNMOVABLE = 1e9;

/** A group of projects, as the links that hold it together. */
class Tangle {
  readonly nodes: Set<string>;
  readonly links: Link[];
  /** The imports that count. Types and tests do, where their cycle would be the next finding. */
  readonly #counts: (edge: Import) => boolean;
  readonly #countsDeclared: boolean;

  constructor(
    readonly context: Context,
    violation: Violation,
  ) {
    const { config } = context.workspace;
    const top = LADDER.findLastIndex((kind) => severityOf(config, violation.rule, kind) !== 'off');
    const edges = violation.edges?.() ?? [];
    const known = new Set(edges.flatMap(({ imports }) => imports));
    const own = Math.max(0, (LADDER as readonly string[]).indexOf(violation.kind));
    const isFederated = violation.rule === 'federation-cycle';
    // An import of the cycle's own step that the rule left out is one that the user has excused.
    this.#counts = (edge) =>
      known.has(edge) ||
      ((isFederated || !edge.federated) &&
        (stepOf(edge) > own || violation.kind === 'deadlock') &&
        stepOf(edge) <= top);
    this.#countsDeclared = top === LADDER.indexOf('declared');
    this.nodes = new Set([
      ...violation.members!,
      ...[...known].flatMap((edge) => [nodeOf(edge.from), nodeAt(edge) ?? nodeOf(edge.from)]),
    ]);
    this.links = [...this.nodes]
      .flatMap((node) => context.links().from(node))
      .filter((link) => this.nodes.has(link.to) && this.#holds(link, link.imports));
  }

  readonly importsOf = memoize((link: Link) => link.imports.filter(this.#counts));

  /** The projects that are still in a cycle after some changes. */
  left(changes: Change[]): string[] {
    const next = this.context
      .links()
      .after(changes, (link, imports) => this.nodes.has(link.to) && this.#holds(link, imports));
    return inCycles([...this.nodes, ...changes.map(({ library }) => library)], next).sort();
  }

  /** What has to move for these links to go, given that those in `cut` go too. */
  draft(links: Link[], cut: Link[]): Draft | Obstacle {
    const next = this.context.links().after([], (link) => !cut.includes(link));
    const reach = memoize((node: string) => reachedFrom([node], next));
    const imports = links.flatMap(this.importsOf);
    if (imports.length === 0) return new Obstacle('no import is behind the dependency');
    return attempt(() =>
      draftFor(this.context, imports, ({ edge }, { parts }) => {
        const users = [...links.map(({ from }) => from), ...[...parts.keys()].map(nodeOf)];
        return users.some((user) => reach(nodeAt(edge)!).has(user));
      }),
    );
  }

  #holds(link: Link, imports: Import[]): boolean {
    return (this.#countsDeclared && link.declared.length > 0) || imports.some(this.#counts);
  }
}

export function adviseProjectCycle(context: Context, violation: Violation): void {
  const tangle = new Tangle(context, violation);
  const isSmall = tangle.links.length <= MAX_WEIGHED;
  const alone = memoize((link: Link) => tangle.draft([link], [link]));
  const arcs = tangle.links.map((link) => {
    const draft = isSmall ? alone(link) : undefined;
    const count = tangle.importsOf(link).length;
    const isStated = link.declared.some(({ by }) => by !== 'manifest');
    const weight = draft instanceof Obstacle ? UNMOVABLE + count : (draft?.selection.cost ?? 0) + 20 * count;
    return { from: link.from, to: link.to, link, weight: weight + (isStated && count > 0 ? UNMOVABLE : 0) };
  });

  let best: { steps: Extraction[]; cut: Link[]; left: string[]; reasons: string[] } | undefined;
  // A cut that fails its check weighs more the next time.
  for (let round = 0; round < (isSmall ? 3 : 1) && best?.left.length !== 0; round++) {
    const cut = feedbackArcs(arcs).map(({ link }) => link);
    const { steps, failed, reasons } = stepsFor(tangle, cut);
    const left = tangle.left(steps.map(({ change }) => change));
    if (!best || left.length < best.left.length) best = { steps, cut, left, reasons };
    for (const arc of arcs) if (failed.includes(arc.link)) arc.weight += 2 * UNMOVABLE;
  }
  const { steps, cut, left, reasons } = best!;
  const suggestions = [...stepSuggestions(tangle, steps), ...(steps.length > 1 ? [] : shortcuts(tangle))];
  violation.suggestions = [...suggestions, ...(violation.suggestions ?? [])];
  if (left.length === 0 || suggestions.some(({ message }) => message.includes(ENDS))) return;
  const open = cut.filter(
    (link) =>
      tangle.importsOf(link).some((edge) => !steps.some(({ plan }) => plan.gone.has(edge))) ||
      link.declared.some(({ by }) => by !== 'manifest') ||
      link.imports.length === 0,
  );
  violation.details = [...(violation.details ?? []), byHand(tangle, open, steps, reasons)];
}

const ENDS = 'That ends the cycle.';

/** One library for each project that cut links lead to. Libraries that would take from the same project become one. */
function stepsFor(tangle: Tangle, cut: Link[]): { steps: Extraction[]; failed: Link[]; reasons: string[] } {
  const failed: Link[] = [];
  const reasons: string[] = [];
  const fail = (links: Link[], { message }: Obstacle): void => {
    failed.push(...links);
    reasons.push(message);
  };
  const sourcesOf = ({ selection }: Draft): string[] => [...selection.parts.keys()].map(nodeOf);
  let drafts: { links: Link[]; draft: Draft }[] = [];
  const groups = [...groupBy(cut, ({ to }) => to).values()].slice(0, MAX_STEPS);
  for (const links of groups) {
    const draft = tangle.draft(links, cut);
    if (draft instanceof Obstacle) {
      if (
        links.length > 1 &&
        groups.length < 3 * MAX_STEPS &&
        !groups.some((other) => other.length === 1 && other[0] === links[0])
      )
        groups.push([links[0]!]);
      fail(links, draft);
      continue;
    }
    const overlapping = drafts.filter((other) =>
      sourcesOf(other.draft).some((source) => sourcesOf(draft).includes(source)),
    );
    drafts = drafts.filter((other) => !overlapping.includes(other));
    if (overlapping.length > 0) groups.push([...links, ...overlapping.flatMap((other) => other.links)]);
    else drafts.push({ links, draft });
  }

  const steps: Extraction[] = [];
  // A library may need another cut to be made first, so a step that fails gets a second turn.
  const turns = drafts.map((entry) => ({ ...entry, isLast: drafts.length === 1 }));
  for (const { links, draft, isLast } of turns) {
    const step = attempt(() =>
      extractionOf(
        tangle.context,
        draft,
        steps.map(({ change }) => change),
      ),
    );
    if (step instanceof Obstacle) {
      if (isLast) fail(links, step);
      else turns.push({ links, draft, isLast: true });
    } else if (step.cuts.length === draft.cuts.length) steps.push(step);
    else {
      const stays = draft.cuts.find((edge) => !step.plan.gone.has(edge))!;
      fail(
        links,
        new Obstacle(`${stays.from.path}:${stays.line} takes "${stays.specifier}" in a way that cannot be redirected`),
      );
    }
  }
  return { steps, failed, reasons };
}

function outcomeOf(tangle: Tangle, changes: Change[]): string {
  const left = tangle.left(changes);
  return left.length === 0
    ? ENDS
    : `That leaves ${left.length > 4 ? plural(left.length, 'project') : listOf(left)} in a cycle.`;
}

function stepSuggestions(tangle: Tangle, steps: Extraction[]): Suggestion[] {
  return steps.map((step, at) => {
    const outcome = outcomeOf(
      tangle,
      steps.slice(0, at + 1).map(({ change }) => change),
    );
    const suggestion = suggestionOf(tangle.context, step, outcome);
    if (steps.length === 1) return suggestion;
    return { ...suggestion, message: `Step ${at + 1} of ${steps.length}: ${suggestion.message}`, step: at + 1 };
  });
}

/** Links that exist only because one project passes on what another declares. */
function shortcuts(tangle: Tangle): Suggestion[] {
  const { context } = tangle;
  const fixes = tangle.links.slice(0, MAX_WEIGHED).flatMap((link) => shortcutAcross(context, link) ?? []);
  if (fixes.length === 0) return [];
  const change: Change = {
    library: '',
    gone: new Set(fixes.map(({ edge }) => edge)),
    usedBy: new Set(),
    uses: new Set(),
  };
  return [fixSuggestion(context, fixes, outcomeOf(tangle, [change]))];
}

function byHand(tangle: Tangle, links: Link[], steps: Extraction[], [reason]: string[]): string {
  const imports = links.flatMap(tangle.importsOf).filter((edge) => !steps.some(({ plan }) => plan.gone.has(edge)));
  const declared = links.flatMap((link) =>
    link.declared.filter(({ by }) => by !== 'manifest' || link.imports.length === 0),
  );
  const lines = declared.slice(0, 6).map((edge) => {
    const { file, line } = edge.locate();
    return `  ${file}:${line}, which makes ${edge.from.name} depend on ${edge.to.name}`;
  });
  const opening = steps.length > 0 ? 'No move ends the rest' : `No move helps${reason ? `: ${reason}` : ''}`;
  const list = [...(imports.length > 0 ? [tangle.context.listImports(imports)] : []), ...lines];
  return list.length > 0 ? [`${opening}. To end the cycle, cut:`, ...list].join('\n') : `${opening}.`;
}
