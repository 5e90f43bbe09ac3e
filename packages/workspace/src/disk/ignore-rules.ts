import { basename, once } from '@nx-strata/model';
import type createIgnore from 'ignore';

/** The rules of one folder's `.gitignore` and `.nxignore`, over those of the folders above. */
export class IgnoreRules {
  readonly #matcher: () => createIgnore.Ignore;
  readonly #mayMatch: (path: string, name: string) => boolean;

  constructor(folder: string, text: string, outer?: IgnoreRules) {
    const lines = text.split(/\r?\n/).filter((line) => line.trim() && !line.startsWith('#'));
    // One matcher from the root, so that a deeper file can take back a folder that an upper one ignores.
    this.#matcher = once(() => {
      const matcher = (require('ignore') as typeof createIgnore)({ ignorecase: false, allowRelativePaths: true });
      return matcher.add(outer ? outer.#matcher() : []).add(lines.map((line) => fromRoot(folder, line)));
    });
    const rules = lines.map(simplify);
    const isOpenEnded = (rule: string): boolean => /(?:^|\/)\*$/.test(rule);
    const names = anyOf(rules.filter((rule) => !isOpenEnded(rule)).map((rule) => `^${patternOf(basename(rule))}$`));
    const paths = anyOf(rules.filter(isOpenEnded).map((rule) => patternOf(basename(rule.replace(/(?:\/?\*)+$/, '')))));
    this.#mayMatch = (path, name) =>
      names.test(name) || paths.test(path) || (outer !== undefined && outer.#mayMatch(path, name));
  }

  /** For an entry whose folder is not itself ignored. */
  ignores(path: string, name: string, isFolder: boolean): boolean {
    // Trying every rule on every path would take longer than the rest of the walk, and few names can match any.
    return this.#mayMatch(path, name) && this.#matcher().ignores(isFolder ? `${path}/` : path);
  }
}

function fromRoot(folder: string, line: string): string {
  if (folder === '.') return line;
  const [negation, rule] = line.startsWith('!') ? ['!', line.slice(1)] : ['', line];
  const isAnchored = /\/./.test(rule.trim());
  return `${negation}/${folder.replace(/[[\]*?\\]/g, '\\$&')}/${isAnchored ? rule.replace(/^\//, '') : `**/${rule}`}`;
}

/** A rule with `*` as its only wildcard, which takes at least what the line takes. */
function simplify(line: string): string {
  const rule = line.trim().replace(/^!|\/+$/g, '');
  return rule.replace(/\[.*\]|\\.?|\?/g, '*').replace(/\*+/g, '*');
}

function patternOf(segment: string): string {
  return segment.replace(/[.+^${}()|[\]]/g, '\\$&').replaceAll('*', '[^]*');
}

function anyOf(patterns: string[]): RegExp {
  return new RegExp(patterns.join('|') || (patterns.length > 0 ? '' : '[]'));
}
