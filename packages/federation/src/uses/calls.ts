// Turns the explored calls into edges. A use is placed at the innermost call that says what is loaded.
import type { Graph, Microfrontend, SourceFile, UnreadFederation } from '@nx-strata/model';
import type { Place } from '@nx-strata/source';
import { type Directory, exposeOf } from '../names';
import type { Reach } from '../reach';
import { addLoaderEdge, type FoundUse, type Meaning, meaningsOf } from './edges';
import type { Exploration, LoaderCall } from './explore';
import type { Request } from './loaders';
import { resolveRequest } from './resolve-request';

interface Outcome {
  file: SourceFile;
  call: LoaderCall;
  meanings: Meaning[];
  gap?: 'remote' | 'module';
}

function nameOf(sites: readonly Place[]): string {
  return sites.map(({ file, start, end }) => `${file}:${start}:${end}`).join('\0');
}

/** The names of a chain of calls without its first, without its first two, and so on. */
function tailsOf(sites: readonly Place[]): string[] {
  return sites.slice(1).map((_, index) => nameOf(sites.slice(index + 1)));
}

/** One loader call is met once for each way to reach it. This keeps the shortest way that says what is loaded. */
function withoutEchoes(outcomes: Outcome[]): Outcome[] {
  const chains = (keep: (call: LoaderCall) => unknown): Set<string> =>
    new Set(outcomes.flatMap(({ call }) => (keep(call) ? nameOf(call.sites) : [])));
  const [complete, wrapping] = [chains(({ wrapper }) => !wrapper), chains(({ wrapper }) => wrapper)];
  const called = new Set([...complete, ...outcomes.flatMap(({ call }) => tailsOf(call.sites))]);
  return outcomes.filter(
    ({ call: { wrapper, sites } }) =>
      !(wrapper && called.has(nameOf(sites))) &&
      !tailsOf(sites).some((tail) => complete.has(tail) && !wrapping.has(tail)),
  );
}

export class CallLinker {
  readonly uses: FoundUse[] = [];
  readonly unread: UnreadFederation[] = [];
  /** The calls that are part of some use. */
  readonly #explained = new Set<string>();
  readonly #guessed = new Set<string>();
  /** The microfrontends with a use that was known only by its arguments, so that some wrapper has unseen callers. */
  readonly #guessing = new Set<Microfrontend>();

  constructor(
    private readonly graph: Graph,
    private readonly directory: Directory,
    private readonly reach: Reach,
  ) {}

  link(explored: Map<SourceFile, Exploration>): void {
    const outcomes = [...explored].flatMap(([file, { loaders }]) => loaders.map((call) => this.#outcomeOf(file, call)));
    for (const { call, gap, meanings } of outcomes) {
      if (!gap && meanings.length > 0) for (const site of call.sites) this.#explained.add(nameOf([site]));
    }
    for (const [file, { lookalikes, isPartial }] of explored) {
      this.#guess(file, lookalikes);
      const consumers = isPartial && !file.test ? this.reach.consumersOf(file) : [];
      if (consumers.length > 0)
        this.unread.push({ file: file.path, line: 1, column: 1, kind: 'call', part: 'file', consumers });
    }
    // A name given to `registerApplication` adds nothing to the import inside it, so it comes last.
    const isLast = ({ call }: Outcome): number => Number(call.callee === 'registerApplication');
    for (const outcome of withoutEchoes(outcomes).sort((a, b) => isLast(a) - isLast(b))) {
      if (!this.#guessed.has(nameOf([outcome.call.sites[0]!]))) this.#accept(outcome);
    }
  }

  #guess(file: SourceFile, lookalikes: Exploration['lookalikes']): void {
    const isTaken = (site: Place): boolean => this.#explained.has(nameOf([site])) || this.#guessed.has(nameOf([site]));
    for (const { sites, requests } of lookalikes.toSorted((a, b) => a.sites.length - b.sites.length)) {
      // A test names remotes in its assertions, and code that no microfrontend bundles has no loader to hide.
      const consumers = file.test || sites.some(isTaken) ? [] : this.reach.consumersOf(file);
      const meanings = (consumers.length > 0 ? requests : [])
        .flatMap((one) => this.#meaningsOf(file, one))
        .filter((meaning) => isExposed(meaning) && meaning.destination.provider!.project !== file.project);
      if (meanings.length === 0) continue;
      for (const meaning of meanings) this.#add(file, sites[0]!, meaning);
      this.#guessed.add(nameOf([sites[0]!]));
      for (const consumer of consumers) this.#guessing.add(consumer);
    }
  }

  #meaningsOf(file: SourceFile, request: Request): Meaning[] {
    const { directory } = this;
    const consumers = this.reach.consumersOf(file);
    return meaningsOf(consumers, (consumer) => resolveRequest(request, { directory, consumer, path: file.path }));
  }

  #outcomeOf(file: SourceFile, call: LoaderCall): Outcome {
    const each = call.requests.map((request) => this.#meaningsOf(file, request));
    const meanings = each.flat();
    if (!call.isSure) return { file, call, meanings: meanings.filter(isExposed) };
    const lacksModule = meanings.some(({ destination }) => destination.provider && !destination.key);
    const gap = each.some(({ length }) => length === 0) ? 'remote' : lacksModule ? 'module' : undefined;
    return { file, call, meanings, gap };
  }

  #accept({ file, call, meanings, gap }: Outcome): void {
    const [at] = call.sites as [Place];
    const holds = (outer: Place, inner: Pick<Place, 'start' | 'end'>): boolean =>
      inner.start >= outer.start && inner.end <= outer.end;
    for (const meaning of meanings) {
      const project = meaning.destination.provider?.project;
      const isRepeat =
        call.callee === 'registerApplication' &&
        file.imports.some((edge) => edge.toProject === project && holds(at, edge));
      if (!isRepeat) this.#add(file, at, meaning);
    }
    const { wrapper } = call;
    const consumers = gap && !file.test ? this.reach.consumersOf(file) : [];
    if (!gap || consumers.length === 0 || (wrapper && consumers.some((one) => this.#guessing.has(one)))) return;
    // A wrapper whose callers were not found is reported inside itself, not wherever it was made.
    const place = (wrapper && call.sites.find((site) => site.file === wrapper.file && holds(wrapper, site))) ?? at;
    const callee = call.callee === 'import' ? 'System.import' : call.callee;
    this.unread.push({ ...place, length: place.end - place.start, kind: 'call', part: gap, callee, consumers });
  }

  #add(file: SourceFile, at: Place, { destination, askers }: Meaning): void {
    const { provider, key, specifier } = destination;
    const isRepeat = file.imports.some(
      (edge) => edge.start === at.start && edge.specifier === specifier && edge.toProject === provider?.project,
    );
    if (!isRepeat) this.uses.push({ edge: addLoaderEdge(this.graph, file, at, destination), provider, key, askers });
  }
}

function isExposed({ destination: { provider, key } }: Meaning): boolean {
  return Boolean(provider && exposeOf(provider, key));
}
