// From imports that should not be there to a checked `shared-lib` command.
import { basename, dirname, hopOf, type Import, listOf, memoize, once, type Suggestion } from '@nx-strata/model';
import { type Context, movedText, placeText } from '../context';
import { effectsNote } from '../move/effects';
import { subjectOf } from '../move/layout';
import { type MovePlan, planMove } from '../move/plan';
import { frontsOf, moveOf, type Seed, selectSeeds } from '../move/select';
import { Obstacle, type Selection } from '../move/selection';
import { commandOf, freeName, isEntryName, kebab, stemOf } from '../names';
import type { Symbols } from '../symbols';
import { layerFault, newCycle } from './legality';
import { clashOf, type Library, placeLibrary } from './library';
import { type Change, changeOf, type Link, nodeOf } from './project-links';
import { stateNote } from './state-note';

/** Past this, it is a reorganisation and no longer a small library. */
const MAX_FILES = 60;
/** Selecting from a file costs about as much as looking at this many imports. */
const FILE_WORK = 20;
const SPENT = 'none was found in the work that one check may spend';

/** What would have to move for some imports to go. */
export interface Draft {
  cuts: Import[];
  seeds: Seed[];
  selection: Selection;
}

export interface Extraction {
  cuts: Import[];
  moves: string[];
  plan: MovePlan;
  library: Library;
  change: Change;
}

/** The result, or why there is none. */
export function attempt<Result>(run: () => Result): Result | Obstacle {
  try {
    return run();
  } catch (error) {
    if (error instanceof Obstacle) return error;
    throw error;
  }
}

/** The declarations behind some names of an import, other than those that are passed on from where it `mayLead`. */
function seedsOf(
  symbols: Symbols,
  edge: Import,
  names: string[],
  mayLead: (via: Import) => boolean = () => false,
): Seed[] {
  const { target } = edge;
  if (!target?.project)
    throw new Obstacle(`${placeText(edge)} imports "${edge.specifier}", which is no project's code`);
  if (names.length === 0 || names.includes('*')) return [{ at: 'module', file: target }];
  const ends = names.map((name) => ({
    name,
    end: symbols.trace(target, name, (file) => file.project === target.project).end,
  }));
  const seeds = ends.flatMap(({ end }) => (!end || end.at === 'outside' ? [] : end));
  const lost = ends.find(({ end }) => !end || (end.at === 'outside' && (seeds.length === 0 || !mayLead(end.edge))));
  if (lost) throw new Obstacle(`${lost.name} is not declared in ${target.project.name}`);
  return seeds;
}

export interface Limits {
  /** The links between projects that are going. */
  isCut(link: Link): boolean;
  /** Whether the library may not have an import, other than for a cycle. */
  bars?(edge: Import): boolean;
}

/** Selects what the imports take, and then whatever that needs from projects which the library may not use. */
export function draftFor(context: Context, cuts: Import[], { isCut, bars }: Limits): Draft {
  const { symbols } = context;
  if (context.isSpent) throw new Obstacle(SPENT);
  context.spend(cuts.length);
  const importers = cuts.map(({ from }) => nodeOf(from));
  const barredWith = (sources: string[]): ((edge: Import) => boolean) => {
    const above = once(() => context.dependents([...importers, ...sources], isCut));
    return (edge) =>
      !!edge.toProject &&
      (edge.federated || edge.toProject.type === 'application' || !!bars?.(edge) || above().has(edge.toProject.name));
  };
  const isBarredAtFirst = barredWith([]);
  const mayLead = (via: Import): boolean => !isBarredAtFirst(via);
  symbols.prepareNames(cuts);
  const seeds = cuts.flatMap((edge) => seedsOf(symbols, edge, symbols.takenBy(edge), mayLead));
  for (;;) {
    const selection = attempt(() => selectSeeds(symbols, seeds, MAX_FILES));
    context.spend(selection instanceof Obstacle ? FILE_WORK * MAX_FILES : FILE_WORK * selection.parts.size);
    if (selection instanceof Obstacle) throw selection;
    if (context.isSpent) throw new Obstacle(SPENT);
    const isBarred = barredWith([...selection.parts.keys()].map(nodeOf));
    const barred = selection.needs.filter(({ edge }) => isBarred(edge));
    if (barred.length === 0) return { cuts, seeds, selection };
    const stuck = barred.find(({ edge }) => edge.toProject === edge.from.project)?.edge;
    if (stuck) throw new Obstacle(`${placeText(stuck)} imports "${stuck.specifier}", which cannot move`);
    for (const { edge, name } of barred) seeds.push(...seedsOf(symbols, edge, name ? [name] : symbols.takenBy(edge)));
  }
}

/** Plans a draft as the generator will, from the command's own words, and checks it after the `earlier` steps. */
export function extractionOf(
  context: Context,
  draft: Draft,
  earlier: readonly Change[] = [],
  mend: Import[] = [],
): Extraction {
  const { workspace, claimed } = context;
  const moves = [...new Set(draft.seeds.map((seed) => moveOf(seed, draft.selection)))].sort();
  for (const file of frontsOf(draft.selection)) context.spendOnImporters(file);
  context.spend(40 + workspace.graph.files.length / 200 + workspace.graph.projects.length / 2);
  const plan = planMove(context, moves, 2 * MAX_FILES);
  if (mergesProjects(plan))
    throw new Obstacle('their code needs each other throughout, so the library would only merge them');
  const place = memoize((name: string): Library => placeLibrary(workspace, { name }, plan, true));
  const key = moves.join();
  let tries = 0;
  const name = freeName(`shared-${subjectFor(draft).replace(/^shared-(.*)/, '$1-base')}`, (other) => {
    if ((claimed.get(other) ?? key) !== key) return true;
    const clash = clashOf(workspace, place(other));
    if (clash && ++tries > 20) throw new Obstacle(clash);
    return !!clash;
  });
  const library = place(name);
  const change = changeOf(plan, library.project.name);
  const cycle = newCycle(context.links(), [...earlier, change]);
  const fault = cycle
    ? `the library would be in a cycle with ${listOf(cycle.slice(1, -1))}`
    : layerFault(workspace, plan, library, mend);
  if (fault) throw new Obstacle(fault);
  claimed.set(name, key);
  return { cuts: draft.cuts.filter((edge) => plan.gone.has(edge)), moves, plan, library, change };
}

function mergesProjects({ selection }: MovePlan): boolean {
  const { symbols, parts, whole } = selection;
  const projects = [...new Set([...parts.keys()].map(({ project }) => project))];
  const files = projects.length > 1 ? projects.flatMap((project) => symbols.filesOf().get(project)!) : [];
  return (
    files.length > 0 && files.every((file) => file.test || whole.has(file) || symbols.outline(file).parts.length === 0)
  );
}

/** What the library is about: its one declaration, its first file, or the project that it comes from. */
function subjectFor({ seeds, selection }: Draft): string {
  const [first] = seeds as [Seed];
  const { path, project } = first.file;
  const files = new Set(seeds.map(({ file }) => file));
  const isTypes = [...selection.parts.values()].every((parts) => [...parts].every(({ type }) => type));
  if (files.size > 2)
    return `${kebab(basename(project?.root ?? dirname(path)))}${isTypes ? '-types' : ''}`
      .replace(/(?:-?types)+-types$/, '-types')
      .replace(/^-/, '');
  if (selection.whole.has(first.file) && !isEntryName(path)) return kebab(stemOf(path));
  const name = first.at === 'declaration' && first.local !== 'default' ? first.local : subjectOf(selection, first.file);
  return kebab(name ?? basename(project?.root ?? dirname(path)));
}

/** `outcome` is a sentence on what the step achieves. */
export function suggestionOf(
  context: Context,
  { cuts, moves, plan, library, change }: Extraction,
  outcome: string,
): Suggestion {
  const { graph } = context.workspace;
  const { name, project, layer, importPath } = library;
  const { root: directory, tags } = project;
  const notes = [
    stateNote(graph, context.links(), plan, importPath),
    effectsNote(plan.lostEffects),
    !library.fitsConstraints &&
      'No tags satisfy every one of depConstraints, so one of them will need an exception for it.',
  ].filter((note) => !!note);
  const flags = Object.entries({ directory, tags: tags.join(), layer, move: moves.join() }).filter(
    ([, value]) => value,
  );
  const where = layer ? ` in layer "${layer}"` : '';
  return {
    kind: 'extract-library',
    message: [`Move ${movedText(plan.selection)} to a new library, ${name}${where}. ${outcome}`, ...notes].join('\n'),
    moves: [...plan.selection.labels, ...plan.assets].sort(),
    command: commandOf('shared-lib', name, ...flags.map(([flag, value]) => `--${flag}=${value}`)),
    cuts: cuts.map(hopOf),
    library: {
      name: project.name,
      directory,
      ...(layer && { layer }),
      tags,
      usedBy: [...change.usedBy].sort(),
      uses: [...change.uses].sort(),
    },
  };
}
