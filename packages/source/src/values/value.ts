import type { Location } from '@nx-strata/model';
import type { Scope } from './scope';
import type { Primitive, TermOf } from './terms';

/** Where a value is written. `start` and `end` are offsets in the file's decoded text. */
export interface Place extends Location {
  start: number;
  end: number;
}

export interface Property {
  /** The place of the key. */
  at: Place;
  value: Value;
}

export type Value = { at: Place } & (
  | { type: 'primitive'; value: Primitive }
  /** A string with holes: the parts that are not strings are unknown. */
  | { type: 'template'; parts: (string | Value)[] }
  | { type: 'array'; items: Value[] }
  /** Stands in an array, or among arguments, for any number of items that could not be listed. */
  | { type: 'spread'; of: Value }
  /** `unread` holds what was spread into it, or set under an unknown key, so `properties` may lack some. */
  | { type: 'object'; properties: Map<string, Property>; unread: Value[]; isClass?: true }
  /** One of these, depending on something unknown such as the environment. Never nested. */
  | { type: 'either'; options: Value[] }
  | { type: 'function'; term: TermOf<'function'>; scope: Scope }
  /** `path` inside the package `module`, or, with no `module`, a global such as `process.env.CI`. */
  | { type: 'external'; module?: string; path: string[] }
  /**
   * A call that could not be followed. `name` is the callee's exported name, whatever it was imported
   * as, or else its last name as written. `stack` holds the calls that led here, outermost first.
   */
  | { type: 'call'; name: string; callee: Value; args: Value[]; form: 'call' | 'new' | 'jsx'; stack: readonly Place[] }
  /** `of` is the value that this is some part of. A `parameter` is that of a function called with no arguments known. */
  | { type: 'unknown'; of?: Value; key?: string; parameter?: true }
);

export type ValueOf<Type extends Value['type']> = Extract<Value, { type: Type }>;

/** What `__dirname` and the like start with, so that a value does not depend on where the workspace lies. */
export const WORKSPACE = '/<workspace>';

const MAX_OPTIONS = 64;
const MAX_TEXT = 10_000;

export function primitive(value: Primitive, at: Place): Value {
  return { type: 'primitive', value, at };
}

export function unknown(at: Place, of?: Value): Value {
  return { type: 'unknown', at, of };
}

export function arrayOf(items: Value[], at: Place): ValueOf<'array'> {
  return { type: 'array', items, at };
}

export function objectOf(entries: Iterable<[string, Value]>, at: Place): ValueOf<'object'> {
  const properties = new Map([...entries].map(([key, value]) => [key, { at: value.at, value }]));
  return { type: 'object', properties, unread: [], at };
}

/** Every value that this may be. */
export function optionsOf(value: Value | undefined): Value[] {
  return !value ? [] : value.type === 'either' ? value.options : [value];
}

export function either(values: readonly Value[], at: Place): Value {
  // Every call ends here, and nearly all have one result.
  if (values.length === 1 && values[0]!.type !== 'either') return values[0]!;
  const seen = new Set<unknown>();
  const options: Value[] = [];
  const add = (option: Value): void => {
    const key = option.type === 'primitive' ? option.value : option;
    if (seen.size < seen.add(key).size) options.push(option);
  };
  for (let index = 0; index < values.length && options.length <= MAX_OPTIONS; index++) {
    const value = values[index]!;
    if (value.type === 'either') value.options.forEach(add);
    else add(value);
  }
  if (options.length > MAX_OPTIONS) options.splice(MAX_OPTIONS - 1, Infinity, unknown(at));
  return options.length > 1 ? { type: 'either', options, at } : (options[0] ?? primitive(undefined, at));
}

/** Applies `compute` to each combination of what the values may be. */
export function forEachOption(values: readonly Value[], at: Place, compute: (chosen: Value[]) => Value): Value {
  let combinations: Value[][] = [[]];
  for (const value of values) {
    if (value.type !== 'either') for (const chosen of combinations) chosen.push(value);
    else if (combinations.length * value.options.length > MAX_OPTIONS)
      for (const c of combinations) c.push(unknown(at));
    else {
      const longer: Value[][] = [];
      for (const chosen of combinations) for (const option of value.options) longer.push([...chosen, option]);
      combinations = longer;
    }
  }
  return either(combinations.map(compute), at);
}

/** The values, one after the other, as a string. */
export function concatenate(values: readonly Value[], at: Place): Value {
  return forEachOption(values, at, (chosen) => {
    const parts: (string | Value)[] = [];
    let size = 0;
    for (const value of chosen) {
      const pieces = value.type === 'template' ? value.parts : [value.type === 'primitive' ? `${value.value}` : value];
      for (const piece of pieces) {
        size += typeof piece === 'string' ? piece.length : 100;
        if (size > MAX_TEXT) return unknown(at);
        if (typeof piece === 'string' && typeof parts.at(-1) === 'string') parts[parts.length - 1] += piece;
        else if (piece !== '') parts.push(piece);
      }
    }
    const isWhole = parts.every((part) => typeof part === 'string');
    return isWhole ? primitive(parts.join(''), at) : { type: 'template', parts, at };
  });
}

/** Undefined when it depends on something unknown. */
export function isTruthy(value: Value): boolean | undefined {
  if (value.type === 'primitive') return Boolean(value.value);
  if (value.type === 'either') {
    const answers = new Set(value.options.map(isTruthy));
    return answers.size === 1 ? [...answers][0] : undefined;
  }
  if (value.type === 'template') return value.parts.some((part) => typeof part === 'string') || undefined;
  return ['array', 'object', 'function'].includes(value.type) || (value.type === 'call' && value.form === 'new')
    ? true
    : undefined;
}

export function isNullish(value: Value): boolean {
  return value.type === 'primitive' && (value.value === undefined || value.value === null);
}
