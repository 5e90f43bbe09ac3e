import { type Analysis, groupBy } from '@nx-strata/model';
import type { InputRecord, Inputs } from '../disk/inputs';
import type { Entry } from './entry';
import { argumentKey, type FactStore } from './fact-store';
import { hashOf } from '../disk/hash';
import type { AnalysisFinder } from './inspect';
import { withoutPositions } from './moved';

interface Stored {
  /** The hash of the file list, the config and whatever else the caller worked from. */
  key: string;
  inputs: InputRecord;
  arguments: Record<string, string>;
  /** The files whose lines and columns the result may show. */
  located: string[];
  value: unknown;
}

/** Past this many edited files, finding that none matters is unlikely and no longer cheap. */
const MAX_EDITS = 100;

/**
 * Keeps the last result for as long as nothing that it was worked out from has changed. Most edits
 * change no import and no fact that a rule asked for, and then the graph need not even be built.
 */
export class LastResult {
  /** What to save with the facts. Unless it is confirmed or replaced, the old result goes when they change. */
  json: string | undefined;

  constructor(
    private readonly store: FactStore,
    private readonly inputs: Inputs,
    private readonly analysisNamed: AnalysisFinder,
    private readonly located: () => string[],
  ) {}

  remember<Value>(description: string, compute: () => Value): Value {
    const key = hashOf(description);
    const json = this.json ?? this.store.cached().result;
    const stored = json ? (JSON.parse(json) as Stored) : undefined;
    if (stored?.key === key && this.#editsChangeNothing(stored) && this.inputs.stillMatch(stored.inputs)) {
      this.json = json;
      return stored.value as Value;
    }
    const value = compute();
    this.json = JSON.stringify({
      key,
      inputs: this.inputs.record(),
      arguments: this.store.arguments,
      located: this.located(),
      value,
    } satisfies Stored);
    return value;
  }

  #editsChangeNothing(stored: Stored): boolean {
    const { replaced } = this.store;
    return replaced.size <= MAX_EDITS && [...replaced].every(([path, old]) => this.#hasSameFacts(path, old, stored));
  }

  /** Draws from the new content each fact that was drawn from the old. */
  #hasSameFacts(path: string, old: Entry, stored: Stored): boolean {
    const fresh = this.store.entry(path)!;
    // The result never asked for the others.
    const used = [...old.slots].filter(([name]) => name in stored.arguments);
    const analyses = used.flatMap(([name, { argument }]) => {
      const analysis = this.analysisNamed(name);
      return analysis && argumentKey(stored.arguments[name]!) === argument ? analysis : [];
    });
    const mayMove = !stored.located.includes(path) && analyses.every(({ isOffset }) => isOffset);
    const print = (entry: Entry, among: readonly Analysis<unknown>[]): string => {
      const jsonOf = ({ name }: Analysis<unknown>): string => entry.slots.get(name)?.json ?? 'null';
      if (!mayMove) return [entry.scanJson, ...among.map(jsonOf)].join();
      return withoutPositions(
        entry.scanJson,
        among.map((analysis) => [jsonOf(analysis), analysis.isOffset!]),
      );
    };
    if (analyses.length < used.length || print(old, []) !== print(fresh, [])) return false;
    for (const [argument, same] of groupBy(analyses, ({ name }) => stored.arguments[name]!))
      this.store.prepare([path], same, argument);
    for (const analysis of analyses) this.store.slot(path, analysis, stored.arguments[analysis.name]!);
    return print(old, analyses) === print(fresh, analyses);
  }
}
