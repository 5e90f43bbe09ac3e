// Objects and lists.
import { isMetadata, type Member, type Op, type OpOf, type Use } from '../code/ops';
import { attachedTo } from './bindings';
import { readAllExports, readProperty } from './names';
import type { Run } from './run';
import { throwsOnUndefined } from './timeline';
import { type Args, type Holder, isHolder, known, lengthOf, type List, type Scope, type Value } from './values';

export function objectUse([, , , , optional]: OpOf<'get'>, use: Use): Use {
  return !optional ? 'member' : isMetadata(use) ? use : 'test';
}

export function readMember(run: Run, scope: Scope, [, from, name, at]: OpOf<'get'>, object: Value, use: Use): Value {
  const kept = from !== 0 && from[0] === 'name' ? scope.module.bindings.get(from[1])?.copied : undefined;
  const isStale = kept?.needs.every(({ lacks }) => lacks === 'exports-object') && known(object)?.type === 'exports';
  if (isStale && throwsOnUndefined(use) && !run.caught && run.timeline?.file === scope.module.file) {
    kept!.crash ??= { file: scope.module.file, at, use };
  }
  run.lastRead = undefined;
  return readProperty(run, scope, object, { name, at, use }, from !== 0 && from[0] === 'super' ? scope.self : object);
}

/** Outside a constructor, whether an assignment has happened depends on the order of loading, so it only makes unknown. */
export function assign(owner: Value, key: string, value: Value): Value {
  const object = known(owner);
  if (object?.type === 'list') object.items = [];
  else if (isHolder(object) && (object.building || object.properties.has(key) || attachedTo(object, key))) {
    object.properties.set(key, { value: object.building ? value : undefined });
  }
  return value;
}

/** A list's items or a call's arguments. After a spread of unknown length, positions are unknown. */
export function evaluateList(run: Run, scope: Scope, ops: readonly Op[], anyOrder = false): Args {
  const args: Args = { values: [] };
  for (const op of ops) {
    const isSpread = op !== 0 && op[0] === 'spread';
    const value = isSpread ? run.evaluate(scope, op[1], 'iterate') : run.evaluate(scope, op);
    const list = isSpread && anyOrder ? known(value) : undefined;
    if (list?.type === 'list') args.values.push(...list.items.slice(0, 100));
    else if (lengthOf(list) > 0) args.values.push(undefined);
    args.open ||= isSpread;
    if (!isSpread && (anyOrder || !args.open)) args.values.push(value);
  }
  return args;
}

export function addMembers(run: Run, scope: Scope, holder: Holder, members: readonly Member[]): Holder {
  for (const [key, op, getter] of members) {
    if (op !== 0 && op[0] === 'copy') {
      readAll(run, scope, op[1], run.evaluate(scope, op[1]));
      // Whatever came before may have been replaced.
      for (const property of holder.properties.values()) property.value = undefined;
      continue;
    }
    const value = run.evaluate(scope, op);
    if (value?.type === 'function' && op !== 0 && op[0] === 'function') value.home = holder.inherits;
    if (key) holder.properties.set(key, { value, getter: getter === 1 });
  }
  return holder;
}

export function readAll(run: Run, scope: Scope, op: Op | undefined, value: Value): void {
  const object = known(value);
  if (object?.type !== 'exports' || !op || op[0] !== 'name') return;
  readAllExports(run, scope, object, { name: op[1], at: op[2], use: 'value' });
}

/** A list with an unknown item for each key that the object is known to have. */
export function keysOf(value: Value): List | undefined {
  const object = known(value, true);
  if (object?.type === 'list') return { type: 'list', items: object.items.map(() => undefined) };
  return object?.type === 'object'
    ? { type: 'list', items: Array.from(object.properties, () => undefined) }
    : undefined;
}
