import { below, memoize, once } from '@nx-strata/model';
import type createIgnore from 'ignore';

/** The rules of one folder's `.gitignore` and `.nxignore`, over those of the folders above. */
export class IgnoreRules {
  readonly #matcher;
  readonly #mayMatch: (name: string) => boolean;

  constructor(
    private readonly folder: string,
    text: string,
    private readonly outer?: IgnoreRules,
  ) {
    this.#matcher = once(() =>
      (require('ignore') as typeof createIgnore)({ ignorecase: false, allowRelativePaths: true }).add(text),
    );
    const names = new RegExp(`^(?:${text.split(/\r?\n/).flatMap(namePattern).join('|')})$`);
    this.#mayMatch = memoize((name: string) => names.test(name));
  }

  /** For an entry whose folder is not itself ignored. */
  ignores(path: string, name: string, isFolder: boolean): boolean {
    // Trying every rule on every path would take longer than the rest of the walk, and few names can match any.
    if (this.#mayMatch(name)) {
      const { ignored, unignored } = this.#matcher().test(below(this.folder, path) + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return this.outer?.ignores(path, name, isFolder) ?? false;
  }
}

/** A regular expression that takes at least every name that a rule's last segment takes. */
function namePattern(line: string): string[] {
  const rule = line.trim().replace(/^!/, '').replace(/\/+$/, '');
  if (!rule || line.startsWith('#')) return [];
  const segment = rule.slice(rule.lastIndexOf('/') + 1).replace(/\[.*\]|\\.?|\?/g, '*');
  return [segment.replace(/[.+^${}()|[\]]/g, '\\$&').replace(/\*+/g, '[^]*')];
}
