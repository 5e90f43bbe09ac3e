import { once } from '@nx-strata/model';
import type { ClassCode, FunctionRef, OpOf } from '../code/ops';
import { isBefore } from '../format';
import { callable, prototypeOf } from './bindings';
import { enter, invoke } from './invoke';
import type { Module } from './module';
import type { Run } from './run';
import { addMembers } from './structures';
import {
  type Args,
  type ClassValue,
  innerScope,
  isHolder,
  objectOf,
  type ObjectValue,
  type Scope,
  settled,
  type Value,
} from './values';

const MAX_BASE_CLASSES = 40;

/** Runs a class's definition. `defined` is called at the moment when the class's name can be used from outside. */
export function defineClass(run: Run, outer: Scope, code: ClassCode, defined?: () => void): ClassValue {
  const scope = innerScope(outer, code.name ? [code.name] : []);
  const parent = code.parent === undefined ? undefined : run.evaluate(scope, code.parent, 'extends');
  for (const key of code.keys ?? []) run.evaluate(scope, key);
  const inherits = parent && lazily(run, parent, (base) => base);
  const value: ClassValue = { type: 'class', code, scope, properties: new Map(), inherits };
  if (code.name) scope.variables!.set(code.name, value);
  const prototype = once(() => {
    const base = parent && lazily(run, parent, (one) => (isHolder(one) ? prototypeOf(one) : undefined));
    return addMembers(run.quiet(), scope, objectOf(base), code.methods ?? []);
  });
  value.properties.set('prototype', { value: { type: 'lazy', far: false, force: prototype } });
  addMembers(run, scope, value, code.staticMethods ?? []);

  // For an older target, the compiler moves static fields to after the class.
  if (isBefore(outer.module.options, 2022)) defined?.();
  value.building = true;
  for (const op of code.statics ?? []) run.evaluate({ ...scope, self: value, home: inherits }, op);
  value.building = false;
  defined?.();
  for (const op of run.timeline ? (code.decorations ?? []) : []) {
    if (op !== 0 && op[0] === 'metadata') readMetadata(run, scope, op);
    else if (op !== 0 && op[0] === 'decorate') {
      invoke(run, scope, run.evaluate(scope, op[1], 'call'), undefined, { values: [], open: true }, op[2]);
    }
  }
  return value;
}

/** Something of a base class, which is looked at only if needed, and parsed only if it has to be. */
function lazily(run: Run, parent: Value, pick: (base: Value) => Value): Value {
  const force = (): Value => {
    const near = callable(run, parent, false);
    return near?.type === 'lazy'
      ? { type: 'lazy', far: true, force: () => pick(callable(run, near, true)) }
      : pick(near);
  };
  return { type: 'lazy', far: false, force };
}

function readMetadata(run: Run, scope: Scope, [, use, type, needs, angular]: OpOf<'metadata'>): void {
  const { options } = scope.module;
  if (options.emitDecoratorMetadata !== true || (angular && isBuiltByAngular(run, scope.module))) return;
  if (needs === 'always' || !(options.strictNullChecks ?? options.strict)) run.evaluate(scope, type, use);
}

/** Angular's compiler takes its own decorators away, so none of their metadata is written. */
function isBuiltByAngular({ linker }: Run, { file }: Module): boolean {
  return [file.path, 'package.json'].some((path) => {
    const { dependencies, devDependencies } = linker.graph.sources.manifest(path) ?? {};
    return (dependencies?.['@angular/compiler-cli'] ?? devDependencies?.['@angular/compiler-cli']) !== undefined;
  });
}

export function construct(run: Run, scope: Scope, constructor: Value, args: Args, at: number): Value {
  if (constructor?.type !== 'class' && constructor?.type !== 'function') return undefined;
  const instance = objectOf(prototypeOf(constructor));
  instance.building = true;
  const returned = settled(initialise(run, scope, constructor, instance, args, at, 0));
  instance.building = false;
  return returned?.type === 'literal' || returned === instance ? instance : returned;
}

/** Runs the constructors and fields in the engine's order, and gives what the constructor returned. */
function initialise(
  run: Run,
  scope: Scope,
  value: Value,
  self: ObjectValue,
  args: Args,
  at: number,
  depth: number,
): Value {
  if (value?.type === 'function') return invoke(run, scope, value, self, args, at);
  if (value?.type !== 'class' || depth > MAX_BASE_CLASSES) return self;
  const { code } = value;
  const prototype = prototypeOf(value);
  const outer: Scope = {
    ...innerScope(value.scope, []),
    self,
    home: isHolder(prototype) ? prototype.inherits : undefined,
  };
  const runPart = (part: FunctionRef, from: Scope, partArgs: Args, partAt: number): Value =>
    enter(run, from, { callee: value, code: part, outer, self, args: partArgs }, partAt);
  const runBase = (from: Scope, baseArgs: Args, baseAt: number): void => {
    initialise(run, from, settled(value.inherits, true), self, baseArgs, baseAt, depth + 1);
    if (code.fields !== undefined) runPart(code.fields, from, { values: [] }, baseAt);
  };
  if (code.init === undefined || code.parent === undefined) runBase(scope, args, at);
  else outer.callSuper = (baseArgs, baseAt) => runBase(outer, baseArgs, baseAt);
  return code.init === undefined ? self : runPart(code.init, scope, args, at);
}
