// The built-ins that call a function at once, and those that pass on a list that is known not to be empty.
import { MAX_STRING, type OpOf } from '../code/ops';
import { callable } from './bindings';
import { construct } from './classes';
import { MAX_ROUNDS } from './control';
import { bringsCode, invoke } from './invoke';
import type { Run } from './run';
import { keysOf, readAll } from './structures';
import {
  areEqual,
  type Args,
  known,
  literal,
  lengthOf,
  type List,
  type Scope,
  UNKNOWN_ARGS,
  type Value,
} from './values';

const FOR_EVERY_ITEM = /^(?:forEach|map|flatMap|filter)$/;
/** These may stop after one item. */
const FOR_ONE_ITEM = /^(?:some|every|find|findIndex|findLast|findLastIndex|reduce|reduceRight|sort|toSorted)$/;
const KEEPS_ITEMS = /^(?:concat|reverse|toReversed|sort|toSorted|values)$/;
const REMOVES_ITEMS = /^(?:pop|shift|splice|clear|delete)$/;

const listOf = (items: Value[]): List => ({ type: 'list', items });

function itemsOf(value: Value): Value[] {
  const list = known(value, true);
  return list?.type === 'list' ? list.items : [];
}

function mapItems(run: Run, scope: Scope, items: Value[], callback: Value, at: number): List {
  const call = (item: Value): Value => {
    // Whether the callback runs again depends on the list, so meeting it again proves no endless recursion.
    run.decisions++;
    const value = invoke(run, scope, callback, undefined, { values: [item], open: true }, at);
    run.decisions--;
    return value;
  };
  return listOf(items.slice(0, MAX_ROUNDS).map(call));
}

/** A call of a global, such as `Array.from`. */
export function callBuiltIn(run: Run, scope: Scope, name: string, args: Args, [, , ops, at]: OpOf<'call'>): Value {
  const [first, second, third] = args.values;
  switch (name) {
    case 'Object.freeze':
    case 'Object.seal':
      return first;
    case 'Object.assign':
      args.values.forEach((value, n) => n > 0 && readAll(run, scope, ops[n], value));
      return undefined;
    case 'Object.keys':
      return keysOf(first);
    case 'Object.values':
    case 'Object.entries': {
      readAll(run, scope, ops[0], first);
      const object = known(first, true);
      if (name === 'Object.entries' || object?.type !== 'object') return keysOf(object);
      return listOf(Array.from(object.properties.values(), ({ value, getter }) => (getter ? undefined : value)));
    }
    case 'Array.of':
      return listOf(args.values);
    case 'Array':
      return sparseArray(args);
    case 'Array.from':
    case 'Object.groupBy':
    case 'Map.groupBy': {
      const items = lengthOf(first) > 0 ? [undefined] : itemsOf(first);
      const list = args.values.length > 1 ? mapItems(run, scope, items, second, at) : listOf(items);
      return name === 'Array.from' ? list : undefined;
    }
    case 'Reflect.apply':
      return invoke(run, scope, first, second, { values: itemsOf(third), open: true }, at);
    case 'Reflect.construct':
      return construct(run, scope, callable(run, first, false), UNKNOWN_ARGS, at);
    default:
      return undefined;
  }
}

function isFoundIn(text: string, sought: Value): boolean {
  if (text.length > MAX_STRING) return false;
  if (sought?.type === 'literal') return text.includes(String(sought.value));
  try {
    return sought?.type === 'regex' && new RegExp(sought.pattern, sought.flags).test(text);
  } catch {
    // The pattern is newer than this engine.
    return false;
  }
}

/** `Array(3)` has a length, but no items until it is filled. */
function sparseArray({ values }: Args): Value {
  return values.length === 1 ? { type: 'object', properties: new Map([['length', { value: values[0] }]]) } : undefined;
}

export function constructBuiltIn(run: Run, scope: Scope, name: string, args: Args, at: number): Value {
  if (name === 'Promise') invoke(run, scope, args.values[0], undefined, UNKNOWN_ARGS, at);
  if (name === 'Array') return sparseArray(args);
  if (name !== 'Set' && name !== 'Map') return undefined;
  const list = known(args.values[0]);
  if (list?.type !== 'list') return undefined;
  return listOf(name === 'Set' ? [...list.items] : list.items.slice(0, 1).map(() => undefined));
}

/** A built-in method of a list, a string or a function. Nothing when the call is no such thing. */
export function callMethod(
  run: Run,
  scope: Scope,
  owner: Value,
  name: string,
  args: Args,
  at: number,
): { value: Value } | undefined {
  const [first, ...rest] = args.values;
  const takesCallback = FOR_EVERY_ITEM.test(name) || FOR_ONE_ITEM.test(name);
  const object = known(owner, takesCallback && bringsCode(run, [first]));
  if (name === 'call' || name === 'apply') {
    if (object?.type === 'object' || object?.type === 'class') return undefined;
    const passed = name === 'call' ? { values: rest, open: args.open } : UNKNOWN_ARGS;
    return { value: invoke(run, scope, owner, first, passed, at) };
  }
  if (name === 'bind' && object?.type === 'function' && args.values.length <= 1 && !args.open) {
    return { value: { ...object, bound: object.bound ?? { self: first } } };
  }
  if (/^(?:fill|keys)$/.test(name) && lengthOf(object) > 0) return { value: listOf([first]) };
  if (object?.type === 'literal' && typeof object.value === 'string') {
    const separator = known(first);
    const splits = name === 'split' && rest.length === 0 && separator?.type === 'literal';
    if (splits && (object.value || separator.value)) return { value: listOf([undefined]) };
    if (/^replace(?:All)?$/.test(name) && isFoundIn(object.value, separator))
      mapItems(run, scope, [undefined], rest[0], at);
    return { value: undefined };
  }
  if (object?.type !== 'list') return undefined;
  const { items } = object;
  if (REMOVES_ITEMS.test(name)) object.items = [];
  if (FOR_EVERY_ITEM.test(name)) {
    const mapped = mapItems(run, scope, items, first, at);
    return { value: name === 'map' ? mapped : undefined };
  }
  const isPairwise = /sort/i.test(name) || (name.startsWith('reduce') && rest.length === 0);
  if (FOR_ONE_ITEM.test(name) && items.length >= (isPairwise ? 2 : 1)) mapItems(run, scope, [undefined], first, at);
  const isCopy =
    name === 'slice' &&
    args.values.length <= 1 &&
    !args.open &&
    args.values.every((start) => areEqual(start, literal(0), true));
  return { value: isCopy || KEEPS_ITEMS.test(name) ? listOf([...items]) : undefined };
}
