import {
  hopOf,
  type Import,
  listOf,
  memoize,
  once,
  plural,
  type RuleName,
  type SourceFile,
  type Suggestion,
  type Workspace,
} from '@nx-strata/model';
import { type Link, ProjectLinks } from './library/project-links';
import { writtenCycles } from './mechanical/plan';
import type { Selection } from './move/selection';
import { Symbols } from './symbols';

/** Roughly the files and imports that a run may look at for one rule. A count, so that output does not vary. */
const WORK = { cycles: 40_000, layers: 400_000 };

/** What the advice for all findings shares. */
export class Context {
  readonly symbols: Symbols;
  readonly links = once(() => new ProjectLinks(this.workspace.graph));
  readonly cycleOf: ReturnType<typeof writtenCycles>;
  /** The moves that each library name has been suggested for, so that two commands never claim one name. */
  readonly claimed = new Map<string, string>();
  readonly #visited = new Set<SourceFile>();
  #work = WORK.cycles;

  constructor(readonly workspace: Workspace) {
    this.symbols = new Symbols(workspace.graph);
    this.cycleOf = writtenCycles(this.symbols);
  }

  get isSpent(): boolean {
    return this.#work <= 0;
  }

  refill(rule: RuleName): void {
    this.#work = rule === 'layer' ? WORK.layers : WORK.cycles;
  }

  spend(work: number): void {
    this.#work -= work;
  }

  /** `ProjectLinks.dependents`, paid for. */
  dependents(nodes: Iterable<string>, isCut?: (link: Link) => boolean): Set<string> {
    const found = this.links().dependents(nodes, isCut);
    this.spend(found.size / 2);
    return found;
  }

  /** The projects that depend on one, with itself. */
  readonly dependentsOf = memoize((node: string) => this.dependents([node]));

  /** The first look at a file's importers may parse them all. */
  spendOnImporters(file: SourceFile): void {
    this.spend(this.symbols.importers()(file).length * (this.#visited.has(file) ? 0.25 : 4));
    this.#visited.add(file);
  }

  /** `a.ts:3 → b.ts (x, y)`, one a line. */
  listImports(edges: readonly Import[], limit = 6): string {
    const lines = edges.slice(0, limit).map((edge) => {
      const names = this.symbols.namesOf(edge).map(({ imported }) => imported);
      return `  ${placeText(edge)} → ${hopOf(edge).target}${names.length > 0 ? ` (${listOf(names, 4)})` : ''}`;
    });
    return [...lines, ...(edges.length > limit ? [`  and ${plural(edges.length - limit, 'more', 'more')}`] : [])].join(
      '\n',
    );
  }
}

export const ENDS_CYCLE = 'That ends the cycle.';

/** Numbers suggestions that are to be applied one after the other. */
export function inSeries(steps: Suggestion[]): Suggestion[] {
  if (steps.length < 2) return steps;
  return steps.map((one, at) => ({
    ...one,
    message: `Step ${at + 1} of ${steps.length}: ${one.message}`,
    step: at + 1,
  }));
}

export function placeText({ from, line }: Import): string {
  return `${from.path}:${line}`;
}

/** `a.ts and Role from b.ts`. */
export function movedText({ parts, whole }: Selection, limit = 5): string {
  const items = [...parts].flatMap(([file, taken]) => {
    if (file.test) return [];
    const names = [...new Set([...taken].sort((a, b) => a.start - b.start).flatMap((part) => part.names))].map(
      (name) => (name === 'default' ? 'the default export' : name),
    );
    return whole.has(file) ? file.path : `${names.length > 0 ? listOf(names, 4) : 'the set-up'} from ${file.path}`;
  });
  return listOf(items, limit);
}
