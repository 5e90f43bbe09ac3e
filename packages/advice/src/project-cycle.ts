// Advice for cycles of projects and of microfrontends.
import {
  groupBy,
  hopOf,
  type Import,
  leavesProject,
  listOf,
  plural,
  sortedUnique,
  type Suggestion,
  type Violation,
} from '@nx-strata/model';
import { type Context, ENDS_CYCLE, inSeries, placeText } from './context';
import { feedbackArcs } from './feedback-arcs';
import { attempt, type Draft, type Extraction, extractionOf, suggestionOf } from './library/extraction';
import { type Link, nodeAt, nodeOf } from './library/project-links';
import { shortcutAcross } from './mechanical/across';
import { fixSuggestion } from './mechanical/suggestion';
import { Obstacle } from './move/selection';
import { Tangle } from './tangle';

/** In a group with more links than this, a link weighs as much as it has imports, and no move is tried to find out. */
const MAX_WEIGHED = 24;
const MAX_STEPS = 8;
const UNMOVABLE = 1e9;

interface Attempt {
  cut: Link[];
  steps: Extraction[];
  /** The links that no step takes away, with the reason. */
  failed: Map<Link, Obstacle>;
}

export function adviseProjectCycle(context: Context, violation: Violation): void {
  // The rule itself says which unused entry of `remotes` to remove.
  if (violation.rule === 'federation-cycle' && violation.kind === 'declared') return;
  const tangle = new Tangle(context, violation);
  const isSmall = tangle.links.length <= MAX_WEIGHED;
  const arcs = tangle.links.map((link) => ({
    from: link.from,
    to: link.to,
    link,
    weight: weightOf(tangle, link, isSmall),
  }));
  const leftBy = ({ steps }: Attempt): number => tangle.left(goneBy(steps)).length;

  let best: Attempt | undefined;
  // A cut that fails its check weighs more in the next round.
  for (let round = 0; round < (isSmall ? 3 : 1); round++) {
    const tried = attemptCut(
      tangle,
      feedbackArcs(arcs).map(({ link }) => link),
    );
    if (!best || leftBy(tried) < leftBy(best)) best = tried;
    if (tried.failed.size === 0) break;
    for (const arc of arcs) if (tried.failed.has(arc.link)) arc.weight += 2 * UNMOVABLE;
  }
  // Steps that free no project are not worth their new libraries.
  if (leftBy(best!) >= tangle.left(() => false).length) best!.steps = [];
  const { steps } = best!;
  const series = steps.map((step, at) =>
    suggestionOf(context, step, outcomeOf(tangle, goneBy(steps.slice(0, at + 1)))),
  );
  const shortcut = steps.length > 1 ? undefined : (shortcutOf(tangle) ?? testMove(tangle));
  const isEnded = leftBy(best!) === 0;
  const isShortcutBetter = !isEnded && !!shortcut?.message.endsWith(ENDS_CYCLE);
  const suggestions = [...inSeries(series), ...(shortcut ? [shortcut] : [])];
  violation.suggestions = [
    ...(isShortcutBetter ? suggestions.reverse() : suggestions),
    ...(violation.suggestions ?? []),
  ];
  if (!isEnded && !isShortcutBetter) violation.details = [...(violation.details ?? []), byHand(tangle, best!)];
}

/** A cycle of files that runs through several projects is a cycle of those too, and takes its advice. */
export function libraryFor(context: Context, fileCycle: Violation, projectCycles: Violation[]): Suggestion[] {
  const { graph } = context.workspace;
  const projectOf = (path: string): string | undefined => graph.file(path)!.project?.name;
  const members = sortedUnique(fileCycle.members!.flatMap((path) => projectOf(path) ?? []));
  if (members.length < 2) return [];
  let [cycle] = projectCycles
    .filter((other) => members.every((name) => other.members!.includes(name)))
    .sort((a, b) => a.members!.length - b.members!.length);
  if (!cycle) {
    const crossing = fileCycle.edges!()
      .flatMap(({ imports }) => imports)
      .filter(leavesProject);
    const edges = [...groupBy(crossing, (edge) => `${nodeOf(edge.from)}\0${nodeAt(edge)}`).values()].map((imports) => ({
      from: nodeOf(imports[0]!.from),
      to: nodeAt(imports[0]!)!,
      imports,
    }));
    cycle = { ...fileCycle, rule: 'project-cycle', kind: 'declared', members, edges: () => edges, suggestions: [] };
    adviseProjectCycle(context, cycle);
  }
  const extractions = (cycle.suggestions ?? []).filter(({ kind }) => kind === 'extract-library');
  return extractions.map((one) => ({
    ...one,
    message: one.message.replace(ENDS_CYCLE, 'That ends the cycle between the projects.'),
  }));
}

function weightOf(tangle: Tangle, link: Link, tryMove: boolean): number {
  // A dependency that is only declared goes with one line.
  if (link.imports.length === 0) return 1;
  const draft = tryMove ? tangle.draft([link], [link]) : undefined;
  const cost = draft instanceof Obstacle ? UNMOVABLE : (draft?.selection.cost ?? 0);
  return cost + 20 * link.imports.length + (tangle.survives(link, () => true) ? UNMOVABLE / 2 : 0);
}

function goneBy(steps: Extraction[]): (edge: Import) => boolean {
  return (edge) => steps.some(({ plan }) => plan.gone.has(edge));
}

/** One library for each project that cut links lead to. Libraries that would take from the same project become one. */
function attemptCut(tangle: Tangle, cut: Link[]): Attempt {
  const failed = new Map<Link, Obstacle>();
  const fail = (links: Link[], obstacle: Obstacle): void => links.forEach((link) => failed.set(link, obstacle));
  const sourcesOf = ({ selection }: Draft): string[] => [...selection.parts.keys()].map(nodeOf);
  let drafts: { links: Link[]; draft: Draft }[] = [];
  const groups = [
    ...groupBy(
      cut.filter(({ imports }) => imports.length > 0),
      ({ to }) => to,
    ).values(),
  ].slice(0, MAX_STEPS);
  for (const links of groups) {
    const draft = tangle.draft(links, cut);
    if (draft instanceof Obstacle) {
      // The lightest of them may still go alone.
      if (links.length > 1 && !failed.has(links[0]!)) groups.push([links[0]!]);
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
      continue;
    }
    const stays = draft.cuts.find((edge) => !step.plan.gone.has(edge));
    if (stays)
      fail(links, new Obstacle(`${placeText(stays)} takes "${stays.specifier}" in a way that cannot be redirected`));
    else steps.push(step);
  }
  return { cut, steps, failed };
}

function outcomeOf(tangle: Tangle, isGone: (edge: Import) => boolean): string {
  const left = tangle.left(isGone);
  return left.length === 0
    ? ENDS_CYCLE
    : `That leaves ${left.length > 4 ? plural(left.length, 'project') : listOf(left)} in a cycle.`;
}

/** Takes away the links that exist only because one project passes on what another declares. */
function shortcutOf(tangle: Tangle): Suggestion | undefined {
  const fixes = tangle.links.slice(0, MAX_WEIGHED).flatMap((link) => shortcutAcross(tangle.context, link) ?? []);
  const gone = new Set(fixes.map(({ edge }) => edge));
  return gone.size > 0
    ? fixSuggestion(
        tangle.context,
        fixes,
        outcomeOf(tangle, (edge) => gone.has(edge)),
      )
    : undefined;
}

/** Tests that close a cycle can live in the project that they import, if they take only code with them that it may have. */
function testMove(tangle: Tangle): Suggestion | undefined {
  const mayMove = ({ from, to, imports }: Link): boolean => {
    const known = new Set([
      to,
      ...tangle.context
        .links()
        .from(to)
        .map((link) => link.to),
    ]);
    const isPortable = (edge: Import): boolean =>
      !edge.toProject ||
      (known.has(edge.toProject.name) && !(edge.toProject.name === from && edge.resolution.route === 'relative'));
    return (
      imports.length > 0 &&
      imports.every((edge) => edge.from.test && !edge.federated && edge.from.imports.every(isPortable))
    );
  };
  const link = tangle.links.slice(0, MAX_WEIGHED).find(mayMove);
  if (!link) return undefined;
  const moves = sortedUnique(link.imports.map(({ from }) => from.path));
  const outcome = outcomeOf(tangle, (edge) => link.imports.includes(edge));
  const message = `Only tests make ${link.from} depend on ${link.to}. Move ${listOf(moves, 4)} to ${link.to}. ${outcome}`;
  return { kind: 'move-file', message, moves, cuts: link.imports.map(hopOf) };
}

function byHand(tangle: Tangle, { cut, steps, failed }: Attempt): string {
  const isGone = goneBy(steps);
  const imports = [...new Set(cut.flatMap((link) => link.imports))].filter((edge) => !isGone(edge));
  const declared = cut.flatMap((link) =>
    link.declared.filter(({ by }) => by !== 'manifest' || link.imports.length === 0),
  );
  const lines = declared.slice(0, 6).map((edge) => {
    const { file, line } = edge.locate();
    return `  ${file}:${line}, which makes ${edge.from.name} depend on ${edge.to.name}`;
  });
  if (imports.length > 0) lines.unshift(tangle.context.listImports(imports));
  const [obstacle] = failed.values();
  const reason = obstacle
    ? `: ${obstacle.message}`
    : imports.length === 0
      ? ': no import is behind the dependency'
      : ' on its own';
  const opening =
    steps.length > 0 ? 'No move ends all of it. Besides the fix below' : `No move helps${reason}. To end the cycle`;
  return lines.length > 0
    ? [`${opening}, cut:`, ...lines].join('\n')
    : 'An entry of "remotes" that nothing uses is left in the cycle.';
}
