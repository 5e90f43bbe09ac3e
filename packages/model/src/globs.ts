import type * as Globs from 'minimatch';
import { memoize, once } from './collections';

export type Matcher = (path: string) => boolean;

/** One glob, matched against the whole of a name or a path. */
export const globMatcher: (glob: string) => Matcher = memoize((glob) => {
  if (!/[*?[{(]/.test(glob)) return (name) => name === glob;
  // The fixed ends rule out most paths, and often settle the matter without compiling anything.
  const [head, tail] = [/^[^*?[{(!+@\\]*/.exec(glob)![0], /[^*?\]})/]*$/.exec(glob)![0]];
  if (glob === `${head}**` && head.endsWith('/')) return (name) => name.startsWith(head);
  const [, before, after] = /^([\w@:-][\w@:/-]*)\*([\w-]*(?:[/.][\w-]+)*)$/.exec(glob) ?? [];
  const simple = before && !before.includes('//') && oneStar(before, after!);
  const compiled = once(() => {
    const { Minimatch } = require('minimatch') as typeof Globs;
    return new Minimatch(glob, { dot: true, nonegate: true, nocomment: true, platform: 'linux' });
  });
  const matches: Matcher = (name) => (simple && !/\/(?:\/|$)/.test(name) ? simple(name) : compiled().match(name));
  return (name) => name === glob || (name.startsWith(head) && name.endsWith(tail) && matches(name));
});

/** `libs/*` or `feature-*`, which are most globs, without loading the library. */
function oneStar(before: string, after: string): Matcher {
  return (name) => {
    if (!name.startsWith(before) || !name.endsWith(after) || name.length < before.length + after.length) return false;
    const star = name.slice(before.length, name.length - after.length);
    const isWholeSegment = before.endsWith('/') && /^(?:\/|$)/.test(after);
    return !star.includes('/') && !(isWholeSegment && /^\.{0,2}$/.test(star));
  };
}

/**
 * Matches workspace paths against globs as people write them: with `./` or backslashes, naming a
 * folder for all that is in it, or with brackets that are part of a name (`app/[id]/**`).
 * The last glob that matches decides, and a list that starts with `!` starts from everything.
 */
export function pathMatcher(globs: readonly string[]): Matcher {
  const rules = globs.map((written) => {
    const negated = written.startsWith('!') && !written.startsWith('!(');
    const glob = (negated ? written.slice(1) : written)
      .replaceAll('\\', '/')
      .replace(/^(?:\.?\/)+/, '')
      .replace(/\/$/, '');
    const forms = new Set([glob, glob.replace(/[[\]]/g, '\\$&')]);
    if (!/[*?][^/]*$/.test(glob)) for (const form of [...forms]) forms.add(`${form}/**`);
    return { negated, matchers: [...forms].map(globMatcher) };
  });
  const otherwise = rules[0]?.negated ?? false;
  rules.reverse();
  return (path) => {
    for (const { negated, matchers } of rules) for (const matches of matchers) if (matches(path)) return !negated;
    return otherwise;
  };
}
