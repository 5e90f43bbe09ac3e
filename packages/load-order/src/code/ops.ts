// A file's code, cut down to what decides which names are read while it loads. Tuples keep the cache small.

/** What is done with a value. It decides whether `undefined` throws, goes unnoticed or was expected. */
export type Use =
  | 'value'
  | 'call'
  | 'new'
  | 'extends'
  | 'member'
  | 'iterate'
  /** A condition, or the left of `||`, `??` and `?.`. */
  | 'test'
  | 'typeof'
  /** The result is thrown away. */
  | 'discard'
  /** The result is about to be destructured. */
  | 'unpack'
  | MetadataUse;

/** `injected` is a constructor parameter's type, and `overridden` one whose decorator names what to inject. */
export type MetadataUse = 'metadata' | 'injected' | 'overridden';

/** How a top-level name behaves before its declaration has run. */
export type Sort =
  | 'hoisted'
  | 'lexical'
  /** `export const` or `export let`, which a CommonJS build keeps on `exports` alone. */
  | 'exported'
  | 'var'
  | 'const-enum'
  /** Assigned at the top level, and named as written: `exports.a`, `module.exports`, `A.prototype.b`. */
  | 'property'
  /** A property whose value is the function that reads it. */
  | 'getter';

export interface FunctionCode {
  params: string[];
  /** The names that it declares, beside `params`. */
  names: string[];
  body: Op[];
  arrow?: true;
  async?: true;
  /** The last parameter takes the remaining arguments. */
  rest?: true;
}

/** A number is a key into the file's function bodies, which are compiled only when one is called. */
export type FunctionRef = FunctionCode | number;

export type Member = [key: string, value: Op, getter?: 1];

export interface ClassCode {
  name?: string;
  parent?: Op;
  /** Computed keys. */
  keys?: Op[];
  init?: FunctionRef;
  /** The instance fields, as one function. */
  fields?: FunctionRef;
  methods?: Member[];
  staticMethods?: Member[];
  /** Static fields and blocks. */
  statics?: Op[];
  /** Decorators and their metadata. */
  decorations?: Op[];
}

/** `0` does nothing and has an unknown value. Each `at` is an offset in the file. */
export type Op =
  | 0
  | [op: 'literal', value?: string | number | boolean | null]
  | [op: 'name', name: string, at: number]
  | [op: 'this' | 'super']
  | [op: 'get', object: Op, key: string, at: number, optional?: 1]
  | [op: 'set', object: Op, key: string, value: Op]
  | [op: 'use', use: Use, value: Op]
  /** A variable that is assigned somewhere, so that its value is not known. */
  | [op: 'unsure', name: Op]
  /** `all` has an unknown value, and `last` that of its last part. */
  | [op: 'all' | 'last', parts: Op[]]
  | [op: 'call' | 'new', callee: Op, args: Op[], at: number]
  /** `name` is the variable that keeps the result. */
  | [op: 'require', start: number, name?: string, at?: number]
  | [op: 'function', code: FunctionRef]
  | [op: 'class', code: ClassCode]
  | [op: 'decorate', decorator: Op, at: number]
  | [op: 'metadata', use: MetadataUse, type: Op, needs: 'always' | 'loose-nulls', angular?: 1]
  | [op: 'object', members: Member[]]
  /** A `{}` that is destructured at once, so that nothing can have been added to it. */
  | [op: 'empty']
  | [op: 'regex', pattern: string, flags: string]
  | [op: '<' | '<=', left: Op, right: Op]
  | [op: 'array', items: Op[]]
  | [op: 'spread' | 'copy' | 'keys' | 'not' | 'typeof' | 'await' | 'return', value: Op]
  | [op: '===' | '==' | '&&' | '||' | '??' | 'default', left: Op, right: Op]
  | [op: 'if', test: Op, then: Op, otherwise: Op]
  | [op: 'switch', value: Op, cases: [test: Op | null, body: Op[]][]]
  /** Code that may or may not run. It is never followed, but it may leave the function. */
  | [op: 'maybe', code: Op]
  | [op: 'block', names: string[], body: Op[]]
  | [op: 'let', name: string, value: Op]
  | [op: 'each', name: string, list: Op, body: Op]
  | [op: 'try', body: Op]
  | [op: 'break' | 'throw']
  | [op: 'import', start: number]
  | [op: 'declare', name: string, sort: Sort, value: Op];

export type OpOf<Name extends string> =
  Exclude<Op, 0> extends infer Each
    ? Each extends [infer Names, ...unknown[]]
      ? Name extends Names
        ? Each
        : never
      : never
    : never;

/** What a file does as it loads. */
export interface Summary {
  /** A re-export has a local name that no code can spell. `start` is the `Import.start`. */
  imports: [local: string, start: number, imported: string][];
  exports: [name: string, local: string][];
  /** The `Import.start` of each `export *`. */
  stars: number[];
  body: Op[];
  /** The variables that hold `module.exports`. */
  aliases?: string[];
  /** The top-level functions and classes, with the names that each is sure to call. */
  calls?: [caller: string, callees: string[]][];
}

/** A longer string literal is kept only in part. */
export const MAX_STRING = 24;

export const MODULE_EXPORTS = 'module.exports';

/** The parts in order, for their effects alone. */
export function all(parts: Op[]): Op {
  const kept = parts.filter(hasEffect);
  return kept.length === 0 ? 0 : ['all', kept];
}

export function hasEffect(op: Op): boolean {
  return op !== 0 && op[0] !== 'literal' && op[0] !== 'function' && op[0] !== 'this';
}

/** Whether the code holds one of these operations. A key of the same name counts too, which errs on the safe side. */
export function holds(code: unknown, names: readonly string[]): boolean {
  if (!Array.isArray(code) || code[0] === 'literal') return false;
  return names.includes(code[0] as string) || code.some((part) => holds(part, names));
}

export function isMetadata(use: Use): use is MetadataUse {
  return use === 'metadata' || use === 'injected' || use === 'overridden';
}
