import { joinPath, once } from '@nx-strata/model';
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
    const own = prefilter(lines.map(simplify), folder);
    this.#mayMatch = outer ? (path, name) => own(path, name) || outer.#mayMatch(path, name) : own;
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

/** A cheap test that every path which a rule takes will pass. */
function prefilter(rules: string[], folder: string): (path: string, name: string) => boolean {
  const [names, paths, patterns] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const rule of rules) {
    const isAnchored = rule.includes('/');
    if (!rule.includes('*')) (isAnchored ? paths : names).add(isAnchored ? joinPath(folder, `./${rule}`) : rule);
    // The longest fixed part of the rule has to occur somewhere in the path.
    else
      patterns.add(
        rule.split(/\/?\*\/?|^\//).reduce((longest, part) => (part.length > longest.length ? part : longest)),
      );
  }
  const fixed = new RegExp([...patterns].map((part) => part.replace(/[.+^${}()|[\]]/g, '\\$&')).join('|'));
  return (path, name) =>
    names.has(name) || (paths.size > 0 && paths.has(path)) || (patterns.size > 0 && fixed.test(path));
}
