import { type Group, loadSummary, type Rewiring } from '@nx-strata/load-order';
import {
  basename,
  hopOf,
  type Import,
  listOf,
  relativeSpecifier,
  type SourceFile,
  type Suggestion,
} from '@nx-strata/model';
import { bindings } from '@nx-strata/source';
import { deferral, thunkGuess } from './deferrals';
import { declaredName, shortName, siteOf, type Story } from './story';

/** The files that may be replayed, over all findings, to check that a suggestion works. */
const CHECK_BUDGET = 1_000_000;
/** A suggestion is checked against this many of the doors that fail. */
const MAX_DOORS = 3;

type Check = (story: Story, rewiring: Rewiring) => boolean;

/** Suggests fixes, best first. A change of imports is suggested only if a replay shows that it ends the finding. */
export function suggester(): (story: Story) => Suggestion[] {
  let budget = CHECK_BUDGET;
  const works: Check = ({ triggers, group }, rewiring) => {
    const byDoor = new Map(triggers.filter((one) => one.group === group).map((one) => [one.way.door, one.hazard.read]));
    return [...byDoor].slice(0, MAX_DOORS).every(([door, read]) => {
      budget -= group.files.length + group.hazards.length;
      return budget > 0 && group.isEndedBy(rewiring, door, read);
    });
  };
  return (story) => {
    if (story.hazard.kind === 'recursion') {
      const message = 'Give one of these calls a condition that ends the recursion, or put it off until it is needed.';
      return [{ kind: 'defer-read', message }];
    }
    const deferring = (message: string | undefined): Suggestion | undefined =>
      message === undefined ? undefined : { kind: 'defer-read', message };
    const later = deferring(deferral(story));
    const [direct, order] = [importDirectly(story, works), reorder(story, works)];
    const isOrderModule = order && !/^(?:index|public.api)\./.test(basename(order.cuts![0]!.file));
    const rewirings = isOrderModule ? [order, direct] : [direct, order];
    // Where a framework has its own way, that fix holds in every order of loading.
    const isDecorated = story.around(story.read).decorators.length > 0 && story.read.use !== 'extends';
    const rest = [enterElsewhere(story), moveUsersOut(story, works)];
    const all = isDecorated
      ? [later, ...rewirings, deferring(later ? undefined : thunkGuess(story)), ...rest]
      : [...rewirings, ...rest, later];
    return [importType(story, works), ...all, moveDeclaration(story)].filter((one) => one !== undefined);
  };
}

/** An import on the way that the compiler keeps, though no value of it is used. */
function importType(story: Story, works: Check): Suggestion | undefined {
  const { graph, chain, read } = story;
  const edge = chain.find((one) => {
    // Only these options make the compiler keep such an import.
    const { verbatimModuleSyntax, importsNotUsedAsValues, preserveValueImports } = graph.sources.compilerOptions(
      one.from.path,
    );
    if (!verbatimModuleSyntax && !importsNotUsedAsValues && !preserveValueImports) return false;
    const names = graph.sources
      .analyse(one.from.path, bindings)
      ?.imports.find(({ start }) => start === one.start)?.names;
    const isUnused = names?.length && names.every(({ use, typeOnly }) => typeOnly || use === 'type');
    return one.form === 'import' && isUnused && one !== read.edge && works(story, new Map([[one, null]]));
  });
  if (!edge) return undefined;
  const message = `${shortName(edge.from)} uses only types from '${edge.specifier}', yet loads it. Write \`import type\` on line ${edge.line}.`;
  return { kind: 'import-type', message, cuts: [hopOf(edge)] };
}

function importDirectly(story: Story, works: Check): Suggestion | undefined {
  const { edge, source, file } = story.read;
  if (!edge || !source || edge.target === source.file || source.file === file) return undefined;
  // Past another project's barrel would be a deep import.
  if (source.file.project !== file.project || !works(story, new Map([[edge, source.file]]))) return undefined;
  const message = `Import ${declaredName(story.read)} from '${specifierFor(file, source.file)}', and not through '${edge.specifier}'.`;
  return { kind: 'import-directly', message, cuts: [hopOf(edge)] };
}

/** Spelt as the file spells its other relative imports. */
function specifierFor(importer: SourceFile, target: SourceFile): string {
  const specifier = relativeSpecifier(importer.path, target.path);
  const written = [...importer.imports, ...target.imports].find(
    (edge) => edge.target && edge.resolution.route === 'relative',
  );
  const extension = /\.[cm]?[jt]sx?$/.exec(written?.specifier ?? '')?.[0];
  if (extension) return extension.includes('j') ? specifier.replace(/\.([cm]?)tsx?$/, '.$1js') : specifier;
  return specifier.replace(/\.[jt]sx?$/, '').replace(/\.([cm])ts$/, '.$1js');
}

function loadsOf(group: Group, file: SourceFile): Import[] {
  return group.timelines.find((timeline) => timeline.file === file)!.loads;
}

function isBarrel({ graph }: Story, file: SourceFile): boolean {
  const body = graph.sources.analyse(file.path, loadSummary)?.body;
  return body !== undefined && body.every((op) => op !== 0 && op[0] === 'import');
}

/** A barrel on the way lists the declaring file too late. */
function reorder(story: Story, works: Check): Suggestion | undefined {
  const { chain, group, read } = story;
  const target = read.source?.file;
  for (const current of chain
    .filter(({ form }) => form !== 'import' && form !== 'require')
    .slice(-3)
    .reverse()) {
    const wanted = current.from.imports.find((edge) => edge.target === target && edge.start > current.start);
    if (!wanted || !isBarrel(story, current.from)) continue;
    const loads = loadsOf(group, current.from);
    const [from, to] = [loads.indexOf(current), loads.indexOf(wanted)];
    const moved = [wanted, ...loads.slice(from, to)];
    // A file outside the group loads none of it, so it can go anywhere.
    if (to >= 0 && !works(story, new Map(moved.map((edge, at) => [loads[from + at]!, edge.target])))) continue;
    const { specifier, line } = wanted;
    const message = `In ${current.from.path}, move '${specifier}' (line ${line}) above '${current.specifier}' (line ${current.line}), so that it loads first.`;
    return { kind: 'defer-read', message, cuts: [hopOf(wanted)] };
  }
  return undefined;
}

/** The group has a module that loads it in a working order, and the entry goes around that. */
function enterElsewhere(story: Story): Suggestion | undefined {
  const { approach, chain, group, read } = story;
  const [last, barrel] = [approach.at(-1), chain[0]?.target];
  if (!last || !barrel || !isBarrel(story, barrel) || group.failures(barrel).length > 0) return undefined;
  if (!loadsOf(group, barrel).some(({ target }) => target === last.target) || barrel.project !== last.from.project)
    return undefined;
  const message = `${shortName(barrel)} loads ${declaredName(read)} in the right order. In ${last.from.path}, import from '${specifierFor(last.from, barrel)}' and not from '${last.specifier}'.`;
  return { kind: 'import-directly', message, cuts: [hopOf(last)] };
}

/** The declaring file imports its own users, but only for a few functions: typically a factory on a base class. */
function moveUsersOut(story: Story, works: Check): Suggestion | undefined {
  const { waiting, around, late, graph } = story;
  const users = waiting && around(siteOf(waiting)).users;
  if (!waiting || !users?.length || users.length > 3 || users.some(({ owner, deferred }) => !owner || !deferred))
    return undefined;
  if (takesCycleAlong(story) || !works(story, new Map([[waiting, null]]))) return undefined;
  const names = graph.sources.analyse(late.path, bindings)?.imports.find(({ start }) => start === waiting.start)?.names;
  const used = listOf(
    (names ?? []).filter(({ use }) => use === 'value').map(({ local }) => local),
    3,
  );
  const owners = users.map(({ owner }) => owner);
  const message = `${shortName(late)} needs ${used} only in ${listOf(owners)}. Move ${owners.length > 1 ? 'those' : 'that'} out of ${shortName(late)}, into a file that imports both.`;
  const moves = owners.map((owner) => `${late.path}#${owner.replace('()', '')}`);
  return { kind: 'extract-file', message, moves, cuts: [hopOf(waiting)] };
}

/** Whether the name that is read itself uses the import that its file waits for, so that moving it gains nothing. */
function takesCycleAlong({ waiting, around, read }: Story): boolean {
  return !!waiting && (around(siteOf(waiting)).users ?? []).some(({ owner }) => owner === declaredName(read));
}

/** What is left when nothing smaller is known to work. */
function moveDeclaration(story: Story): Suggestion | undefined {
  const { read, late, hazard, name } = story;
  if (!read.source || hazard.need?.lacks === 'exports-object' || takesCycleAlong(story)) return undefined;
  const declared = declaredName(read);
  if (late === read.moment.file && late === read.source.file) {
    return {
      kind: 'defer-read',
      message: `Declare ${name} above the code that uses it, unless it needs that code in turn.`,
    };
  }
  const message = `Move ${declared} out of ${shortName(read.source.file)}, into a file that imports nothing from this cycle.`;
  return { kind: 'extract-file', message, moves: [`${read.source.file.path}#${declared}`] };
}
