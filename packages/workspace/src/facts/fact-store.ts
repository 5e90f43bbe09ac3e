import { type Analysis, memoize, once, type Problem } from '@nx-strata/model';
import type { FileFacts } from '@nx-strata/source';
import { statSync } from 'node:fs';
import { cacheFileOf, readCache, writeCache } from './cache-file';
import { Entry } from './entry';
import { type Inspection, SCAN, stampOf, type Task, TOO_DEEP } from './inspect';
import { type ThreadOptions, Threads } from './threads';

export interface FactOptions extends ThreadOptions {
  cache: boolean;
  onProgress?(done: number, total: number): void;
}

/** Each source file's facts: from the cache where its content is the same, and otherwise from the parser. */
export class FactStore {
  readonly #entries = new Map<string, Entry>();
  readonly #threads: Threads;
  readonly #cached = once(() => (this.options.cache ? readCache(cacheFileOf(this.root)) : new Map<string, Entry>()));
  #changed = false;

  constructor(
    private readonly root: string,
    private readonly options: FactOptions,
    private readonly report: (problem: Problem) => void,
  ) {
    this.#threads = new Threads(options);
  }

  /** Hears how many files have been listed so far. With no cache to go by, the workers can start meanwhile. */
  expect(files: number): void {
    if (this.#cached().size === 0) this.#threads.expect(files / 2);
  }

  /** The first pass. Every other method needs it done. */
  scan(paths: readonly string[]): void {
    const cached = this.#cached();
    const stale = paths.filter((path) => {
      const entry = cached.get(path);
      if (entry) this.#entries.set(path, entry);
      return !entry?.stamp || entry.stamp !== this.#currentStamp(path);
    });
    this.#changed = cached.size !== this.#entries.size;
    const hashes = stale.map((path) => cached.get(path)?.hash ?? '');
    let done = 0;
    this.#threads.run(this.#task(true, [], ''), stale, hashes, [], (path, inspection, asJson) => {
      const { stamp, hash, results } = inspection;
      if (results.length > 0) this.#entries.set(path, new Entry(stamp, hash));
      const entry = this.#entries.get(path)!;
      this.#changed ||= entry.stamp !== stamp;
      entry.stamp = stamp;
      this.#store(entry, inspection, '', asJson);
      this.options.onProgress?.(++done, stale.length);
    });
  }

  facts(path: string): FileFacts | undefined {
    return this.#entries.get(path)?.get(SCAN) as FileFacts | undefined;
  }

  prepare(paths: readonly string[], analyses: readonly Analysis<unknown>[], argument = ''): void {
    const key = argument && keyOf(argument);
    const lacks = (path: string, { name }: Analysis<unknown>): boolean =>
      this.#entries.get(path)?.has(name, key) === false;
    const wanted = [...new Set(paths)].filter(
      (path) => analyses.some((one) => lacks(path, one)) && this.#isParsable(path),
    );
    const needed = analyses.filter((one) => wanted.some((path) => lacks(path, one)));
    if (wanted.length === 0) return;
    this.#threads.run(this.#task(false, needed, argument), wanted, [], needed, (path, inspection, asJson) => {
      const entry = this.#entries.get(path)!;
      // The file was edited during the run. Without a hash, its mixed facts are not saved.
      if (entry.hash !== inspection.hash) entry.hash = '';
      this.#store(entry, inspection, key, asJson);
    });
  }

  analyse<Facts>(path: string, analysis: Analysis<Facts>, argument = ''): Facts | undefined {
    const entry = this.#entries.get(path);
    if (!entry?.has(analysis.name, argument && keyOf(argument))) this.prepare([path], [analysis], argument);
    const result = entry?.get(analysis.name) as { facts: Facts } | null | undefined;
    if (result === null) this.report({ file: path, line: 1, column: 1, ...TOO_DEEP });
    return result?.facts;
  }

  /** Saves what is new, and lets the workers go. Later calls still work, on this thread. */
  close(): void {
    this.#threads.close();
    if (this.options.cache && this.#changed) writeCache(cacheFileOf(this.root), this.#entries);
    this.#changed = false;
  }

  #isParsable(path: string): boolean {
    return (this.facts(path)?.problem?.kind ?? 'parse') === 'parse';
  }

  #store(entry: Entry, { results }: Inspection, argument: string, asJson: boolean): void {
    for (const [name, value] of results)
      entry.set(name, asJson ? { argument, json: value as string } : { argument, value });
    this.#changed ||= results.length > 0 && entry.hash !== '';
  }

  #task(scan: boolean, analyses: readonly Analysis<unknown>[], argument: string): Task {
    return { root: this.root, scan, analyses: analyses.map(({ name }) => name), argument, hash: this.options.cache };
  }

  #currentStamp(path: string): string | undefined {
    try {
      return stampOf(statSync(`${this.root}/${path}`));
    } catch {
      return undefined;
    }
  }
}

/** An argument may be long, and is stored with every file. */
const keyOf = memoize((argument: string): string =>
  (require('node:crypto') as typeof import('node:crypto')).hash('sha1', argument, 'base64'),
);
