// Following a call into a function's body.
import type { FunctionCode, FunctionRef } from '../code/ops';
import { callable } from './bindings';
import type { Module } from './module';
import type { Run } from './run';
import { type Args, innerScope, isHolder, known, literal, type Scope, settled, type Value } from './values';

const MAX_FRUITLESS_VISITS = 5;

/** Code outside the cycle cannot name anything in it, so it is followed only when it is handed some. */
export function bringsCode(run: Run, values: readonly Value[], depth = 2): boolean {
  return values.some((written) => {
    const value = known(written);
    if (value?.type === 'list') return depth > 0 && bringsCode(run, value.items, depth - 1);
    if (!isHolder(value)) return false;
    if (value.type !== 'object') return run.linker.near.has(value.scope.module.file);
    const parts = [value.inherits, ...Array.from(value.properties.values(), (property) => property.value)];
    return depth > 0 && bringsCode(run, parts, depth - 1);
  });
}

export function invoke(run: Run, scope: Scope, written: Value, receiver: Value, args: Args, at: number): Value {
  const isFar = settled(written)?.type === 'lazy';
  const callee = callable(run, written, isFar && bringsCode(run, [receiver, ...args.values]));
  if (callee?.type !== 'function') return undefined;
  const self = callee.bound ? callee.bound.self : receiver;
  const code = callee.scope.module.codeOf(callee.code);
  const outer = code?.arrow ? callee.scope : { ...innerScope(callee.scope, []), self, home: callee.home };
  return enter(run, scope, { callee, code: callee.code, outer, self, args }, at);
}

export interface Entrance {
  callee: Value;
  code: FunctionRef;
  /** The scope around the function, with its `this`. */
  outer: Scope;
  /** What tells one call of the same code from another, beside the arguments. */
  self: Value;
  args: Args;
}

/** Follows a function's body, unless that is already under way. */
export function enter(run: Run, scope: Scope, { callee, code: ref, outer, self, args }: Entrance, at: number): Value {
  const code = run.budget > 0 && !run.exit ? outer.module.codeOf(ref) : undefined;
  if (!code || !isWorthFollowing(run, outer.module, code)) return undefined;
  const { file } = scope.module;
  for (let active = run.call; active; active = active.outer) {
    if (active.callee !== callee || active.code !== ref || !isAlike(active.self, self)) continue;
    const count = Math.max(active.args.values.length, args.values.length);
    if (!Array.from({ length: count }).every((_, n) => isAlike(active.args.values[n], args.values[n]))) continue;
    if (active.decisions === run.decisions) {
      run.record({ file, at, name: '', length: 1, use: 'call', needs: [], endless: true });
    }
    return undefined;
  }

  run.budget--;
  const inner = innerScope(outer, code.names);
  code.params.forEach((name, n) => {
    inner.variables!.set(name, n < args.values.length || args.open ? args.values[n] : literal(undefined));
  });
  if (code.rest)
    inner.variables!.set(code.params.at(-1)!, { type: 'list', items: args.values.slice(code.params.length - 1) });
  const { call, decisions, loops } = run;
  run.call = { file, at, into: outer.module.file, outer: call, callee, code: ref, self, args, decisions };
  [run.loops, run.returned] = [0, undefined];
  for (const op of code.body) run.evaluate(inner, op, 'discard');
  const value = code.async ? undefined : run.exit ? run.returned : literal(undefined);
  // Branches that were decided inside a finished call do not make its caller's next step conditional.
  [run.call, run.loops, run.decisions, run.exit, run.returned] = [call, loops, decisions, undefined, undefined];
  run.lastRead = undefined;
  return value;
}

/** A decorator is given a function thousands of times. If it has never called one, it is not going to. */
function isWorthFollowing({ linker, call }: Run, module: Module, code: FunctionCode): boolean {
  if (linker.mayBeLate(module)) {
    for (let active = call; active; active = active.outer) linker.moduleOf(active.into).callsBack = true;
    return true;
  }
  const visits = (module.visits.get(code) ?? 0) + 1;
  module.visits.set(code, visits);
  return module.callsBack || visits <= MAX_FRUITLESS_VISITS;
}

/** Whether two values would lead the same code the same way, as long as it takes no branch. */
function isAlike(a: Value, b: Value): boolean {
  const [left, right] = [known(a), known(b)];
  if (left === right || (!isHolder(left) && !isHolder(right))) return true;
  // Two instances of one class that are still being built.
  const isNew = (value: Value): boolean => value?.type === 'object' && value.building === true;
  return isNew(left) && isNew(right) && isHolder(left) && isHolder(right) && left.inherits === right.inherits;
}
