import { type Analysis, memoize, once, type Problem } from '@nx-strata/model';
import { type FileFacts, hasRawTransfer } from '@nx-strata/source';
import { statSync } from 'node:fs';
import { type Cache, cacheFileOf, readCache, writeCache } from './cache-file';
import { Entry, type Slot, valueOf } from './entry';
import { hashOf } from '../disk/hash';
import { inspect, type Inspection, stampOf, type Task, TOO_DEEP } from './inspect';
import { type ThreadOptions, Threads } from './threads';

export interface FactOptions extends ThreadOptions {
  cache: boolean;
  onProgress?(done: number, total: number): void;
}

/** An argument is stored with every file, so a long one is hashed. Quoting keeps tabs out, and tells the two apart. */
export const argumentKey = memoize((argument: string): string =>
  argument.length > 200 ? hashOf(argument) : argument && JSON.stringify(argument),
);

/** Each source file's facts: from the cache where its content is the same, and otherwise from the parser. */
export class FactStore {
  /** The cached entry of each file whose content has changed since. */
  readonly replaced = new Map<string, Entry>();
  /** The argument that each analysis was last given. */
  readonly arguments: Record<string, string> = {};
  readonly cached = once((): Cache =>
    this.options.cache ? readCache(cacheFileOf(this.root)) : { entries: new Map() },
  );
  readonly #entries = new Map<string, Entry>();
  readonly #threads: Threads;
  /** What `prepare` has set going, by analysis and argument, and then by file. Each waits for that file. */
  readonly #coming = memoize((_key: string) => new Map<string, () => void>());
  #scanStep = (): boolean => false;
  #changed = false;

  constructor(
    private readonly root: string,
    private readonly options: FactOptions,
    private readonly report: (problem: Problem) => void,
  ) {
    this.#threads = new Threads(options);
  }

  /** Hears how many files the listing expects so far. With no cache to go by, the workers can start meanwhile. */
  expect(files: number): void {
    if (this.cached().entries.size === 0) this.#threads.expect(files / 2);
  }

  /** Starts the first pass. The workers go on with it while this thread resolves the files that are done. */
  scan(paths: readonly string[]): void {
    const cached = this.cached().entries;
    const stale = paths.filter((path) => {
      const entry = cached.get(path);
      if (entry) this.#entries.set(path, entry);
      return !entry?.stamp || entry.stamp !== this.#currentStamp(path);
    });
    this.#changed = cached.size !== this.#entries.size;
    const hashes = stale.map((path) => cached.get(path)?.hash ?? '');
    let done = 0;
    this.#scanStep = this.#threads.start(this.#task(true, [], ''), stale, hashes, [], (path, inspection) => {
      const { stamp, hash, results } = inspection;
      const old = cached.get(path);
      const entry =
        old && results.length === 0 ? old : new Entry(stamp, hash, { scan: results[0] as FileFacts | string });
      if (old && entry !== old) this.replaced.set(path, old);
      this.#changed ||= entry !== old || entry.stamp !== stamp;
      entry.stamp = stamp;
      this.#entries.set(path, entry);
      this.options.onProgress?.(++done, stale.length);
    });
    // A cached entry may be about to be replaced, and must not be handed out meanwhile.
    if (cached.size > 0) this.#finishScan();
    // Making the parser's arena sets off a full garbage collection, which is cheapest now.
    else if (stale.length > 0) hasRawTransfer();
  }

  entry(path: string): Entry | undefined {
    return this.#entries.get(path);
  }

  facts(path: string): FileFacts | undefined {
    let entry;
    while (!(entry = this.#entries.get(path)) && this.#scanStep());
    return entry?.facts;
  }

  /** Returns at once, so that this thread can work with the first files while the workers do the rest. */
  prepare(paths: readonly string[], analyses: readonly Analysis<unknown>[], argument = ''): void {
    this.#finishScan();
    const key = argumentKey(argument);
    for (const { name } of analyses) this.arguments[name] = argument;
    const lacks = (path: string, { name }: Analysis<unknown>): boolean =>
      this.#entries.get(path)!.slots.get(name)?.argument !== key && !this.#coming(name + key).has(path);
    const wanted = [...new Set(paths)].filter(
      (path) => this.#entries.has(path) && analyses.some((one) => lacks(path, one)) && this.#isParsable(path),
    );
    if (wanted.length === 0) return;
    const needed = analyses.filter((one) => wanted.some((path) => lacks(path, one)));
    const task = this.#task(false, needed, argument);
    const step = this.#threads.start(task, wanted, [], needed, (path, inspection, asJson) =>
      this.#store(this.#entries.get(path)!, task, inspection, asJson),
    );
    for (const { name } of needed) {
      const coming = this.#coming(name + key);
      wanted.forEach((path, at) =>
        coming.set(path, () => {
          while (step(at));
        }),
      );
    }
  }

  analyse<Facts>(path: string, analysis: Analysis<Facts>, argument = ''): Facts | undefined {
    const slot = this.slot(path, analysis, argument);
    const result = slot && (valueOf(slot) as { facts: Facts } | null);
    if (result === null) this.report({ file: path, line: 1, column: 1, ...TOO_DEEP });
    return result?.facts;
  }

  /** An analysis's result as it is stored, worked out now if need be. Nothing for a file that cannot be parsed. */
  slot(path: string, analysis: Analysis<unknown>, argument: string): Slot | undefined {
    this.#finishScan();
    const { name } = analysis;
    const entry = this.#entries.get(path);
    const key = argumentKey(argument);
    this.arguments[name] = argument;
    if (!entry) return undefined;
    if (entry.slots.get(name)?.argument !== key) this.#coming(name + key).get(path)?.();
    if (entry.slots.get(name)?.argument !== key) {
      if (!this.#isParsable(path)) return undefined;
      const task = this.#task(false, [analysis], argument);
      this.#store(entry, task, inspect(task, path, '', [analysis]), false);
    }
    return entry.slots.get(name);
  }

  /** Saves what is new with the result that holds for it, and lets the workers go. Later calls run on this thread. */
  close(result: string | undefined): void {
    this.#threads.close();
    const isNew = this.#changed || (result !== undefined && result !== this.cached().result);
    if (this.options.cache && isNew) writeCache(cacheFileOf(this.root), { entries: this.#entries, result });
  }

  #finishScan(): void {
    while (this.#scanStep());
  }

  #isParsable(path: string): boolean {
    return (this.#entries.get(path)!.problem?.kind ?? 'parse') === 'parse';
  }

  #store(entry: Entry, task: Task, { hash, results }: Inspection, asJson: boolean): void {
    // The file was edited during the run, so nothing may vouch for this mix of facts next time.
    if (entry.hash !== hash) entry.hash = entry.stamp = '';
    const argument = argumentKey(task.argument);
    results.forEach((value, at) => {
      // Written out now, before anyone has had the chance to change the value.
      const json = asJson ? (value as string) : this.options.cache ? JSON.stringify(value) : undefined;
      entry.set(task.analyses[at]!, { argument, json, value: asJson ? undefined : value });
    });
    this.#changed = true;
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
