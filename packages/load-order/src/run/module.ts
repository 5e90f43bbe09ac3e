import {
  type CompilerOptions,
  getOrAdd,
  groupBy,
  type Import,
  type ModuleFormat,
  type SourceFile,
  type Sources,
} from '@nx-strata/model';
import { type FunctionCode, type FunctionRef, MODULE_EXPORTS, type Op, type Sort, type Summary } from '../code/ops';
import { functionBodies, loadSummary } from '../code/summary';
import { formatOf } from '../format';
import type { Read } from './timeline';
import type { Scope, Value } from './values';

/** A point in a file's run. `segment` counts the loads before it, and `order` tells points in one segment apart. */
export interface Moment {
  file: SourceFile;
  segment: number;
  order: number;
}

/** Something that is not there until its file has run far enough. Without `ready`, nobody knows when that is. */
export interface Cell {
  ready?: Moment;
}

export interface Binding extends Cell {
  module: Module;
  name: string;
  sort: Sort;
  op: Op;
  /** Present once it is known, or is being worked out. */
  result?: { value: Value };
  /** It is assigned more than once. */
  unstable?: boolean;
  /** The read whose result it keeps. */
  copied?: Read;
}

const EMPTY: Summary = { imports: [], exports: [], stars: [], body: [] };

/** One file's summary, indexed. */
export class Module {
  readonly summary: Summary;
  readonly format: ModuleFormat;
  readonly options: CompilerOptions;
  /** It declares a function at the top level. */
  readonly hoists: boolean;
  readonly bindings = new Map<string, Binding>();
  readonly imports = new Map<string, { start: number; imported: string }>();
  readonly exports: Map<string, string>;
  readonly scope: Scope = { module: this };
  /** For a file outside the cycle: how often each function was followed, and whether any called back into the cycle. */
  readonly visits = new Map<FunctionCode, number>();
  callsBack = false;
  readonly #passed = new Map<Import, Cell>();
  #edges?: Map<number, Import[]>;

  constructor(
    readonly file: SourceFile,
    private readonly sources: Sources,
    override: ModuleFormat | undefined,
  ) {
    this.summary = sources.analyse(file.path, loadSummary) ?? EMPTY;
    this.options = sources.compilerOptions(file.path);
    this.exports = new Map(this.summary.exports);
    this.summary.imports.forEach((one) => this.imports.set(one[0], { start: one[1], imported: one[2] }));
    for (const op of this.summary.body) {
      if (op === 0 || op[0] !== 'declare') continue;
      const [, name, sort, value] = op;
      const first = this.bindings.get(name);
      if (!first) this.bindings.set(name, { module: this, name, sort, op: value });
      // A namespace that merges with a class or a function leaves it in place.
      else if (sort !== 'var' || first.sort === 'var') first.unstable = true;
    }
    this.hoists = [...this.bindings.values()].some(({ sort }) => sort === 'hoisted');
    this.format = this.replacement ? 'commonjs' : formatOf(sources, file, override);
  }

  /** The assignment to `module.exports`, if the file has one. */
  get replacement(): Binding | undefined {
    return this.bindings.get(MODULE_EXPORTS);
  }

  edgeAt(start: number): Import | undefined {
    this.#edges ??= groupBy(this.file.imports, (edge) => edge.start);
    return this.#edges.get(start)?.[0];
  }

  /** Ready once the import has returned. */
  passed(edge: Import): Cell {
    return getOrAdd(this.#passed, edge, () => ({}));
  }

  codeOf(code: FunctionRef): FunctionCode | undefined {
    return typeof code === 'number' ? this.sources.analyse(this.file.path, functionBodies)?.[code] : code;
  }
}
