import { basename, joinPath, memoize, once } from '@nx-strata/model';
import type createIgnore from 'ignore';

type Prefilter = (path: string, name: string) => boolean;

interface Line {
  /** As it would be written at the root, so that a deeper file can take back a folder that an upper one ignores. */
  rule: string;
  mayMatch: () => Prefilter;
}

const matcherOf = memoize((rules: string) =>
  (require('ignore') as typeof createIgnore)({ ignorecase: false, allowRelativePaths: true }).add(rules),
);

/** The rules of one folder's `.gitignore` and `.nxignore`, over those of the folders above. */
export class IgnoreRules {
  readonly #lines: Line[];
  /** Whether any rule that ignores may match. */
  readonly #mayIgnore: Prefilter;

  constructor(folder: string, text: string, outer?: IgnoreRules) {
    const written = text.split(/\r?\n/).filter((line) => line.trim() && !line.startsWith('#'));
    const lines = written.map((line) => ({
      rule: fromRoot(folder, line),
      mayMatch: once(() => prefilter(simplify(line), folder)),
    }));
    this.#lines = outer ? [...outer.#lines, ...lines] : lines;
    const own = prefilter(written.filter((line) => !line.startsWith('!')).flatMap(simplify), folder);
    this.#mayIgnore = outer ? (path, name) => own(path, name) || outer.#mayIgnore(path, name) : own;
  }

  /** For an entry whose folder is not itself ignored. */
  ignores(path: string, name: string, isFolder: boolean): boolean {
    // Trying every rule on every path would take longer than the rest of the walk, and few names can match any.
    if (!this.#mayIgnore(path, name)) return false;
    // The matcher judges the folders above too, so it needs every rule that takes one back.
    const lines = this.#lines.filter(({ rule, mayMatch }) => rule.startsWith('!') || mayMatch()(path, name));
    return matcherOf(lines.map(({ rule }) => rule).join('\n')).ignores(isFolder ? `${path}/` : path);
  }
}

function fromRoot(folder: string, line: string): string {
  if (folder === '.') return line;
  const [negation, rule] = line.startsWith('!') ? ['!', line.slice(1)] : ['', line];
  const isAnchored = /\/./.test(rule.trim());
  return `${negation}/${folder.replace(/[[\]*?\\]/g, '\\$&')}/${isAnchored ? rule.replace(/^\//, '') : `**/${rule}`}`;
}

/** Rules with `*` as their only wildcard, which take at least what the line takes. */
function simplify(line: string): string[] {
  const rule = line.trim().replace(/^!|\/+$/g, '');
  return spellings(rule).map((one) => one.replace(/\[.*\]|\\.?|\?/g, '*').replace(/\*+/g, '*'));
}

/** `[Bb]in` is `Bin` or `bin`. Visual Studio's template is full of these, and `*in` would take every plugin. */
function spellings(rule: string, classesLeft = 3): string[] {
  const [, head, letters, tail] = (classesLeft > 0 && /^([^[\\]*)\[(\w{1,3})\](.*)$/.exec(rule)) || [];
  return letters ? [...letters].flatMap((letter) => spellings(head + letter + tail, classesLeft - 1)) : [rule];
}

/** A cheap test that every path which a rule takes will pass. */
function prefilter(rules: string[], folder: string): Prefilter {
  const [names, paths, extensions] = [new Set<string>(), new Set<string>(), new Set<string>()];
  const [namePatterns, folderPatterns] = [new Set<string>(), new Set<string>()];
  for (const rule of rules) {
    const name = basename(rule);
    if (rule.includes('/') && !rule.includes('*')) paths.add(joinPath(folder, `./${rule}`));
    else if (!name.includes('*')) names.add(name);
    else if (/^\*\.[^*.]+$/.test(name)) extensions.add(name.slice(2));
    else if (name !== '*') namePatterns.add(withoutOpenEnds(`^${patternOf(name)}$`));
    // `cache/*` takes any name, but only below a folder called cache.
    else folderPatterns.add(patternOf(basename(rule.replace(/(?:\/?\*)+$/, '')).replace(/^\*/, '')));
  }
  // A name is quicker to look up than a path.
  const lastNames = new Set(Array.from(paths, basename));
  const [byName, byFolder] = [namePatterns, folderPatterns].map(
    (set) => set.size > 0 && new RegExp([...set].join('|')),
  );
  return (path, name) =>
    names.has(name) ||
    (lastNames.has(name) && paths.has(path)) ||
    (extensions.size > 0 && extensions.has(name.slice(name.lastIndexOf('.') + 1))) ||
    (!!byName && byName.test(name)) ||
    (!!byFolder && byFolder.test(path));
}

function patternOf(segment: string): string {
  return segment.replace(/[.+^${}()|[\]]/g, '\\$&').replaceAll('*', '[^]*');
}

function withoutOpenEnds(pattern: string): string {
  return pattern.replace(/^\^\[\^\]\*|\[\^\]\*\$$/g, '');
}
