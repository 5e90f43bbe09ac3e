import { basename, below, memoize, once } from '@nx-strata/model';
import type createIgnore from 'ignore';

/** The rules of one folder's `.gitignore` and `.nxignore`, over those of the folders above. */
export class IgnoreRules {
  readonly #matcher;
  readonly #mayMatch: (path: string, name: string) => boolean;

  constructor(
    private readonly folder: string,
    text: string,
    private readonly outer?: IgnoreRules,
  ) {
    this.#matcher = once(() =>
      (require('ignore') as typeof createIgnore)({ ignorecase: false, allowRelativePaths: true }).add(text),
    );
    const rules = text.split(/\r?\n/).flatMap(simplify);
    const isOpenEnded = (rule: string): boolean => /(?:^|\/)\*$/.test(rule);
    const names = anyOf(rules.filter((rule) => !isOpenEnded(rule)).map((rule) => `^${patternOf(basename(rule))}$`));
    const nameMayMatch = memoize((name: string) => names.test(name));
    const paths = anyOf(rules.filter(isOpenEnded).map((rule) => patternOf(basename(rule.replace(/(?:\/?\*)+$/, '')))));
    this.#mayMatch = (path, name) => nameMayMatch(name) || paths.test(path);
  }

  /** For an entry whose folder is not itself ignored. */
  ignores(path: string, name: string, isFolder: boolean): boolean {
    // Trying every rule on every path would take longer than the rest of the walk, and few names can match any.
    if (this.#mayMatch(path, name)) {
      const { ignored, unignored } = this.#matcher().test(below(this.folder, path) + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return this.outer?.ignores(path, name, isFolder) ?? false;
  }
}

/** A rule with `*` as its only wildcard, which takes at least what the line takes. */
function simplify(line: string): string[] {
  const rule = line.trim().replace(/^!/, '').replace(/\/+$/, '');
  return !rule || line.startsWith('#') ? [] : [rule.replace(/\[.*\]|\\.?|\?/g, '*').replace(/\*+/g, '*')];
}

function patternOf(segment: string): string {
  return segment.replace(/[.+^${}()|[\]]/g, '\\$&').replaceAll('*', '[^]*');
}

function anyOf(patterns: string[]): RegExp {
  return new RegExp(patterns.join('|') || (patterns.length > 0 ? '' : '[]'));
}
