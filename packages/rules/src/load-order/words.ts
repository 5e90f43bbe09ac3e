// What a finding says: its headline, the steps to it, and what happens there.
import type { Use } from '@nx-strata/load-order';
import { dirname, type Hop, hopOf, listOf, pathMatcher, plural, type SourceFile, below } from '@nx-strata/model';
import { KEPT_STEPS, shortName, type Story } from './story';

const FAILS: Partial<Record<Use, string>> = {
  call: 'it is not a function',
  new: 'it is not a constructor',
  extends: 'a class cannot extend it',
  iterate: 'it is not iterable',
  unpack: 'it cannot be destructured',
};

function isMetadata({ read }: Story): boolean {
  return /^(?:metadata|injected|overridden)$/.test(read.use);
}

export function headline(story: Story): string {
  const { hazard, name, isRisk, file, late } = story;
  const is = isRisk ? 'would be' : 'is';
  const when = isRisk ? ` if ${shortName(file)} were loaded first` : '';
  if (hazard.kind === 'recursion') {
    return `${calleeOf(story)} ${is} called without end${when || ` when ${shortName(file)} loads`}`;
  }
  if (hazard.need?.lacks === 'exports-object') {
    return `${name} ${is} taken from ${shortName(late)} before it sets module.exports${when}`;
  }
  if (hazard.kind === 'metadata') return `${name} ${is} recorded as undefined in decorator metadata${when}`;
  return `${name} ${is} used ${isMetadata(story) ? 'by decorator metadata ' : ''}before it is initialised${when}`;
}

export function calleeOf({ around, read }: Story): string {
  return around(read).callee || 'A function';
}

export function pathOf(story: Story): Hop[] {
  const { approach, chain, calls, read, late, around, hazard, name } = story;
  const step = (site: { file: SourceFile; at: number }, target: SourceFile, note: string): Hop => {
    const { line, column } = around(site);
    return { file: site.file.path, line, column, target: target.path, kind: 'runtime', note };
  };
  // A constructor and its fields are entered from the same place.
  const distinct = calls.filter((call, at) => call.at !== calls[at - 1]?.at || call.file !== calls[at - 1]?.file);
  const last =
    hazard.kind === 'recursion'
      ? step(
          read,
          calls.find((call) => around(call).callee === calleeOf(story))?.into ?? calls[0]!.into,
          `calls ${calleeOf(story)} again`,
        )
      : step(read, late, `reads ${name}`);
  return [
    ...approach.map(hopOf),
    ...chain.map((edge, at) => {
      const isCut = story.omitted > 0 && at === KEPT_STEPS - 1;
      return isCut ? { ...hopOf(edge), note: `and ${plural(story.omitted, 'more step')}` } : hopOf(edge);
    }),
    ...distinct.map((call) => step(call, call.into, `calls ${around(call).callee || 'a function'}`)),
    last,
  ];
}

export function detailsOf(story: Story): string[] {
  const { starts, isRisk, hazard, file } = story;
  const others = starts.slice(1);
  const names = listOf(
    others.map(({ path }) => path),
    3,
  );
  const also = isRisk
    ? `No entry point loads in this order today, but a new import or test could.${others.length > 0 ? ` The same goes for loading ${names} first.` : ''}`
    : others.length > 0 && `It also happens from ${plural(others.length, 'other entry point')}: ${names}.`;
  const cause = hazard.kind === 'recursion' ? '' : ` ${causeOf(story)}`;
  return [`Loading ${file.path} ${outcomeOf(story)}.${cause}`, also, bundlerNote(story)].filter(
    (text) => typeof text === 'string',
  );
}

function outcomeOf({ hazard, read, name, around, isRisk }: Story): string {
  const verb = (stem: string): string => (isRisk ? `first would ${stem}` : `${stem}s`);
  if (hazard.kind === 'recursion')
    return `${verb('throw')} a RangeError: the calls lead back here, and nothing ends them`;
  if (/^(?:binding|import)$/.test(hazard.need!.lacks)) return `${verb('throw')} a ReferenceError`;
  const isObject = hazard.need!.lacks === 'exports-object' && read.source?.name === 'module.exports';
  const value = isObject ? 'an empty object' : 'undefined';
  if (hazard.kind === 'throws') {
    const where = read.crash ? ` on line ${around(read.crash).line}` : '';
    const why = FAILS[(read.crash ?? read).use] ?? (isObject ? 'it has no members' : 'it has no properties');
    return `${verb('throw')} a TypeError${where}: ${name} is ${value}, so ${why}`;
  }
  if (read.use === 'injected') return `${verb('record')} this parameter's type as undefined, so it cannot be injected`;
  if (hazard.kind === 'metadata') return `${verb('record')} no type here, which matters to a decorator that infers it`;
  return `${verb('give')} ${value} for ${name}, with no error`;
}

function causeOf(story: Story): string {
  const { hazard, read, late, waiting, name, calls } = story;
  const [running, other] = [shortName(read.moment.file), shortName(late)];
  const emitted = isMetadata(story)
    ? ' With emitDecoratorMetadata, the type of a decorated member is code that runs.'
    : '';
  const need = hazard.need!;
  if (need.lacks === 'exports-object') {
    return `${other} replaces module.exports later, and ${shortName(read.file)} keeps the object that is thrown away.`;
  }
  if (need.by) {
    return `${shortName(hazard.by.file)} copied the exports of ${other} before line ${need.edge!.line} added ${name} to them.`;
  }
  if (need.lacks === 'import') {
    return `The function is called before ${other} has run its import of ${name} on line ${need.edge!.line}.`;
  }
  if (late === read.moment.file) {
    return `${calls.length > 0 ? `The call runs before ${other} declares it` : `${name} is declared further down`}.${emitted}`;
  }
  const state = waiting ? `is still waiting for its import on line ${waiting.line}` : 'has not run yet';
  if (need.lacks !== 'export') return `${running} runs while ${other}, which declares ${name}, ${state}.${emitted}`;
  const line = need.edge === waiting ? 'that line' : `line ${need.edge!.line}`;
  return `${running} runs while ${other} ${state}, and ${name} is passed on only after ${line}.${emitted}`;
}

/** A bundler may skip a barrel that is free of side effects, and so load in another order than Node or a test runner. */
function bundlerNote({ graph, chain, approach, read }: Story): string | undefined {
  const barrels = [...approach, ...chain].filter(({ form }) => form === 'export' || form === 'export-all');
  for (const { path } of [
    ...barrels.map(({ from }) => from),
    ...(read.needs.length > 0 ? chain.map((edge) => edge.target!) : []),
  ]) {
    const manifest = graph.sources.manifest(path);
    if (!manifest || manifest.sideEffects === undefined || manifest.sideEffects === true) continue;
    const globs = (Array.isArray(manifest.sideEffects) ? manifest.sideEffects : []).filter(
      (glob) => typeof glob === 'string',
    );
    const hasEffects = pathMatcher(globs.map((glob) => (glob.includes('/') ? glob : `**/${glob}`)));
    if (hasEffects(below(dirname(manifest.file), path))) continue;
    const setting = manifest.sideEffects === false ? '"sideEffects": false' : '"sideEffects"';
    return `${setting} in ${manifest.file} lets a bundler skip or reorder these files, so a production build may hide what tests and a dev server show.`;
  }
  return undefined;
}
