// Turns the explored calls into edges. A use is placed at the innermost call that says what is loaded.
import type { Graph, Microfrontend, SourceFile, UnreadFederation } from '@nx-strata/model';
import type { Place } from '@nx-strata/source';
import { type Directory, exposeOf } from '../names';
import type { Reach } from '../reach';
import { addLoaderEdge, type FoundUse, meaningsOf } from './edges';
import type { Exploration, LoaderCall } from './explore';
import type { Request } from './loaders';
import { resolveRequest } from './resolve-request';

type Meaning = ReturnType<typeof meaningsOf>[number];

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

export class CallLinker {
  readonly uses: FoundUse[] = [];
  readonly unread: UnreadFederation[] = [];
  /** The calls that are part of some use. */
  readonly #explained = new Set<string>();
  /** The microfrontends with a use that was known only by its arguments, so that some wrapper has unseen callers. */
  readonly #guessing = new Set<Microfrontend>();

  constructor(
    private readonly graph: Graph,
    private readonly directory: Directory,
    private readonly reach: Reach,
  ) {}

  link(explored: Map<SourceFile, Exploration>): void {
    const outcomes = [...explored].flatMap(([file, { loaders }]) => loaders.map((call) => this.#outcomeOf(file, call)));
    const direct = outcomes.filter(({ call }) => !call.isWrapper);
    const settled = new Set(direct.map(({ call }) => nameOf(call.sites)));
    const called = new Set([...settled, ...outcomes.flatMap(({ call }) => tailsOf(call.sites))]);
    // A wrapper's callers speak for it. A call that is complete without its callers speaks for them.
    const speaking = outcomes
      .filter(({ call }) => !call.isWrapper || !called.has(nameOf(call.sites)))
      .filter(
        ({ call }) => !tailsOf(call.sites).some((tail) => settled.has(tail) && !this.#isAlsoWrapper(tail, outcomes)),
      );
    for (const { call, gap, meanings } of outcomes) {
      if (!gap && meanings.length > 0) for (const site of call.sites) this.#explained.add(nameOf([site]));
    }
    const guessed = new Set<string>();
    for (const [file, { lookalikes }] of explored) {
      for (const { sites, requests } of lookalikes.toSorted((a, b) => a.sites.length - b.sites.length)) {
        if (sites.some((site) => this.#explained.has(nameOf([site])) || guessed.has(nameOf([site])))) continue;
        const meanings = requests.flatMap((request) => this.#meaningsOf(file, request)).filter(isExposed);
        for (const meaning of meanings) this.#add(file, sites[0]!, meaning);
        if (meanings.length === 0) continue;
        guessed.add(nameOf([sites[0]!]));
        for (const consumer of this.reach.consumersOf(file)) this.#guessing.add(consumer);
      }
    }
    // A name given to `registerApplication` adds nothing to the import beside it, so it comes last.
    const isLast = ({ call }: Outcome): number => Number(call.callee === 'registerApplication');
    for (const outcome of speaking.sort((a, b) => isLast(a) - isLast(b))) {
      if (!guessed.has(nameOf([outcome.call.sites[0]!]))) this.#accept(outcome);
    }
  }

  #wrapperChains?: Set<string>;

  #isAlsoWrapper(chain: string, outcomes: Outcome[]): boolean {
    this.#wrapperChains ??= new Set(outcomes.flatMap(({ call }) => (call.isWrapper ? nameOf(call.sites) : [])));
    return this.#wrapperChains.has(chain);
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
    for (const meaning of meanings) {
      const covers = call.callee === 'registerApplication' || call.callee === 'import';
      const isRepeat = file.imports.some(
        (edge) =>
          edge.toProject === meaning.destination.provider?.project && edge.start >= at.start && edge.end <= at.end,
      );
      if (!covers || !isRepeat) this.#add(file, at, meaning);
    }
    const consumers = this.reach.consumersOf(file);
    if (!gap || file.test || (call.isWrapper && consumers.some((one) => this.#guessing.has(one)))) return;
    const callee = call.callee === 'import' ? 'System.import' : call.callee;
    this.unread.push({ ...at, length: at.end - at.start, kind: 'call', part: gap, callee, consumers });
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
