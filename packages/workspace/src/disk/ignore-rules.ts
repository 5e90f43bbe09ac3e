import { basename, joinPath, once } from '@nx-strata/model';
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
  const [names, paths] = [new Set<string>(), new Set<string>()];
  const [namePatterns, folderPatterns] = [new Set<string>(), new Set<string>()];
  for (const rule of rules) {
    const name = basename(rule);
    if (rule.includes('/') && !rule.includes('*')) paths.add(joinPath(folder, `./${rule}`));
    else if (!name.includes('*')) names.add(name);
    else if (name !== '*') namePatterns.add(`^${patternOf(name)}$`.replace(/^\^\[\^\]\*|\[\^\]\*\$$/g, ''));
    // `cache/*` takes any name, but only below a folder called cache.
    else folderPatterns.add(patternOf(basename(rule.replace(/(?:\/?\*)+$/, ''))));
  }
  const [byName, byFolder] = [namePatterns, folderPatterns].map(
    (set) => set.size > 0 && new RegExp([...set].join('|')),
  );
  return (path, name) =>
    names.has(name) || paths.has(path) || (!!byName && byName.test(name)) || (!!byFolder && byFolder.test(path));
}

function patternOf(segment: string): string {
  return segment.replace(/[.+^${}()|[\]]/g, '\\$&').replaceAll('*', '[^]*');
}
