import type { ClassCode, FunctionRef } from '../code/ops';
import type { Cell, Module } from './module';

/** What is known of a value without running anything. `undefined` is a value of which nothing is known. */
export type Value = Known | Lazy | undefined;

export type Known = Literal | Pattern | Global | List | Exports | Holder;

/** The values that have properties. */
export type Holder = Closure | ClassValue | ObjectValue;

export interface Literal {
  type: 'literal';
  value: string | number | boolean | null | undefined;
}

export interface Pattern {
  type: 'regex';
  pattern: string;
  flags: string;
}

/** A name that nothing in the file declares, with the properties read from it: `Object.keys`. */
export interface Global {
  type: 'global';
  name: string;
}

/** An array or a set. It holds at least these items. */
export interface List {
  type: 'list';
  items: Value[];
}

/** A module's namespace, or what `require` returned. */
export interface Exports {
  type: 'exports';
  module: Module;
  /** When `require` handed it out, as long as nobody has asked whether that was too early. */
  handedOut?: Cell;
}

/** A value that is worked out only if it matters. A `far` one lies outside the cycle, and takes a parse. */
export interface Lazy {
  type: 'lazy';
  far: boolean;
  force(): Value;
}

export interface Property {
  value: Value;
  getter?: boolean;
}

interface WithProperties {
  properties: Map<string, Property>;
  /** Where a missing property is looked for next. */
  inherits?: Value;
  /** The top-level names under which a file may have attached more properties. */
  owners?: [module: Module, name: string][];
  /** Its constructor or its static fields are running, so what they assign is known. */
  building?: boolean;
}

export interface ObjectValue extends WithProperties {
  type: 'object';
  /** It has no other properties than these. */
  closed?: boolean;
}

export interface Closure extends WithProperties {
  type: 'function';
  code: FunctionRef;
  scope: Scope;
  bound?: { self: Value };
  /** What `super` means inside a method. */
  home?: Value;
}

export interface ClassValue extends WithProperties {
  type: 'class';
  code: ClassCode;
  scope: Scope;
}

export interface Scope {
  module: Module;
  parent?: Scope;
  variables?: Map<string, Value>;
  self?: Value;
  home?: Value;
  /** In a derived class's constructor: what `super(…)` does. */
  callSuper?(args: Args, at: number): void;
}

/** With `open`, more arguments may follow. */
export interface Args {
  values: Value[];
  open?: boolean;
}

export const UNKNOWN_ARGS: Args = { values: [], open: true };

export function literal(value: Literal['value']): Literal {
  return { type: 'literal', value };
}

export function objectOf(inherits?: Value): ObjectValue {
  return { type: 'object', properties: new Map(), inherits };
}

export function innerScope(parent: Scope, names: readonly string[]): Scope {
  const { module, self, home, callSuper } = parent;
  const variables = new Map<string, Value>();
  for (const name of names) variables.set(name, undefined);
  return { module, parent, variables, self, home, callSuper };
}

/** Bindings can stand for each other in a circle. */
const MAX_INDIRECTIONS = 16;

/** The value itself. One from outside the cycle stays unknown unless `far` is set. */
export function known(value: Value, far = false): Known | undefined {
  const forced = settled(value, far);
  return forced?.type === 'lazy' ? undefined : forced;
}

/** As `known`, but a value from outside the cycle is left lazy. */
export function settled(value: Value, far = false): Value {
  let current = value;
  for (let count = 0; current?.type === 'lazy' && (far || !current.far); count++) {
    current = count < MAX_INDIRECTIONS ? current.force() : undefined;
  }
  return current;
}

export function isHolder(value: Value): value is Holder {
  return value?.type === 'object' || value?.type === 'function' || value?.type === 'class';
}

export function truthOf(value: Value): boolean | undefined {
  const found = known(value);
  if (!found || found.type === 'global') return undefined;
  return found.type === 'literal' ? Boolean(found.value) : true;
}

export function areEqual(left: Value, right: Value, strict: boolean): boolean | undefined {
  const [a, b] = [known(left), known(right)];
  if (!a || !b || a.type === 'global' || b.type === 'global') return undefined;
  const isNullish = (value: Known): boolean => value.type === 'literal' && (value.value ?? null) === null;
  if (!strict && (isNullish(a) || isNullish(b))) return isNullish(a) && isNullish(b);
  if (a.type !== 'literal' && b.type !== 'literal') return undefined;
  if (a.type !== 'literal' || b.type !== 'literal') return strict ? false : undefined;
  return strict || typeof a.value === typeof b.value ? a.value === b.value : undefined;
}

/** The length of a string or of `{ length: 3 }`, or else 0. */
export function lengthOf(value: Value): number {
  const object = known(value);
  if (object?.type === 'literal') return typeof object.value === 'string' ? object.value.length : 0;
  const length = object?.type === 'object' ? known(object.properties.get('length')?.value) : undefined;
  return length?.type === 'literal' ? Number(length.value) : 0;
}

export function typeOf(value: Value): Value {
  const found = known(value);
  if (found?.type === 'literal') return literal(typeof found.value);
  if (found?.type === 'function' || found?.type === 'class') return literal('function');
  return found?.type === 'object' || found?.type === 'list' ? literal('object') : undefined;
}
