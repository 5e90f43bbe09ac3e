import { type Analysis, getOrAdd, isSourcePath, memoize, memoizeWeakly, type Sources } from '@nx-strata/model';
import { jsonScript } from './json-terms';
import { Lowering, scriptAnalysis } from './lower';
import type { Script } from './terms';

/** What a file exports. A barrel may hold a thousand files, and their whole scripts would swell the cache. */
export const exportNames: Analysis<{ names: string[]; stars: string[] }> = {
  name: 'export-names',
  run({ text, program }) {
    const { exports, stars } = new Lowering(text).interfaceOf(program);
    return { names: exports.map(([name]) => name), stars };
  },
};

/** The files of a workspace as scripts. Nothing here changes, so all evaluators share it. */
export class Scripts {
  private constructor(private readonly sources: Sources) {}

  static readonly of = memoizeWeakly((sources: Sources) => new Scripts(sources));

  readonly at = memoize((path: string): Script | undefined => {
    try {
      if (isSourcePath(path)) return this.#analyse(path, scriptAnalysis);
      return /\.json[c5]?$|rc$/.test(path) ? jsonScript(this.sources.read(path) ?? '') : undefined;
    } catch (error) {
      if (String(error).includes('Maximum call stack')) return undefined;
      throw error;
    }
  });

  /** The names that a file passes on by `export *`, each with the file that exports it by name. */
  readonly starred = memoize((path: string): ReadonlyMap<string, string> => {
    const holders = new Map<string, string>();
    const seen = new Set([path]);
    const filesBehind = (barrel: string, stars: readonly string[]): string[] =>
      stars
        .flatMap((specifier) => this.sources.resolve(specifier, barrel).path ?? [])
        .filter((file) => isSourcePath(file) && !seen.has(file) && seen.add(file));
    for (let level = filesBehind(path, this.at(path)?.stars ?? []); level.length > 0;) {
      this.sources.prepare(level, [exportNames]);
      level = level.flatMap((file) => {
        const { names = [], stars = [] } = this.#analyse(file, exportNames) ?? {};
        for (const name of names) if (name !== 'default') getOrAdd(holders, name, () => file);
        return filesBehind(file, stars);
      });
    }
    return holders;
  });

  #analyse<Facts>(path: string, analysis: Analysis<Facts>): Facts | undefined {
    const cached = this.sources.analyse(path, analysis);
    // An ignored file has no cached facts.
    const file = cached ? undefined : this.sources.parse(path);
    return cached ?? (file && analysis.run(file, ''));
  }
}
