// Reading and building arrays and objects.
import type { Primitive } from './terms';
import {
  arrayOf,
  concatenate,
  either,
  forEachOption,
  isNullish,
  isTruthy,
  objectOf,
  optionsOf,
  type Place,
  primitive,
  unknown,
  type Value,
  type ValueOf,
  WORKSPACE,
} from './value';

const MAX_ITEMS = 5000;

export function keyOf(value: Value): string | undefined {
  return value.type === 'primitive' ? String(value.value) : undefined;
}

export function external(module: string | undefined, path: string[], at: Place): Value {
  const isRoot = /^@(?:nx|nrwl)\/devkit$/.test(module ?? '') && path.join() === 'workspaceRoot';
  return isRoot ? primitive(WORKSPACE, at) : { type: 'external', module, path: path.slice(0, 20), at };
}

export function memberOf(container: Value, property: Value, at: Place): Value {
  return forEachOption([container, property], at, ([object, keyValue]) => {
    const key = keyOf(keyValue!);
    const part: Value = { type: 'unknown', at, of: object, key };
    if (object!.type === 'external' && key !== undefined) {
      const isInterop = key === 'default' && object!.path.length === 0;
      return isInterop ? object! : external(object!.module, [...object!.path, key], at);
    }
    if (object!.type === 'object') {
      const { properties, unread, isClass } = object!;
      // A lookup in a table gives one of its rows.
      if (key === undefined) {
        const rows = [...properties.values()].map(({ value }) => value);
        return rows.length === 0 || isClass ? part : either(unread.length > 0 ? [...rows, part] : rows, at);
      }
      return properties.get(key)?.value ?? (unread.length > 0 || isClass ? part : primitive(undefined, at));
    }
    if (object!.type === 'array') {
      const { items } = object!;
      if (items.some(({ type }) => type === 'spread')) return part;
      if (key === undefined) return items.length > 0 ? either(items, at) : part;
      if (key === 'length') return primitive(items.length, at);
      if (/^\d+$/.test(key)) return items[Number(key)] ?? primitive(undefined, at);
    }
    return isNullish(object!) ? primitive(undefined, at) : part;
  });
}

/** What `...value` adds to an array: the items of every array that it may be. */
export function spreadItems(value: Value): Value[] {
  const items: Value[] = [];
  for (const option of optionsOf(value)) {
    if (option.type === 'array') for (const item of option.items) items.push(item);
    else if (isTruthy(option) !== false) items.push({ type: 'spread', of: option, at: option.at });
    if (items.length > MAX_ITEMS) break;
  }
  return items.length > MAX_ITEMS ? [{ type: 'spread', of: value, at: value.at }] : items;
}

/** An item of an array as a loop or a callback sees it. */
export function asItem(item: Value): Value {
  return item.type === 'spread' ? unknown(item.at, item.of) : item;
}

export function setProperty(object: ValueOf<'object'>, key: Value, value: Value, isCertain = true): void {
  for (const option of optionsOf(key)) {
    const name = keyOf(option);
    const old = name === undefined ? undefined : object.properties.get(name)?.value;
    const merged = old && !(isCertain && option === key) ? either([old, value], value.at) : value;
    if (name === undefined) object.unread.push(unknown(key.at, value));
    else object.properties.set(name, { at: key.at, value: merged });
  }
}

/** Does `{ ...source }`. Where the source is one of several objects, the target gets the keys of all. */
export function spreadInto(target: ValueOf<'object'>, source: Value, deep = 0): void {
  const options = optionsOf(source);
  const incoming = new Map<string, { at: Place; values: Value[] }>();
  for (const option of options) {
    if (option.type === 'primitive') continue;
    for (const unread of option.type === 'object' ? [...option.unread] : [option]) {
      if (!target.unread.includes(unread)) target.unread.push(unread);
    }
    for (const [key, { at, value }] of option.type === 'object' ? option.properties : []) {
      incoming.set(key, { at, values: [...(incoming.get(key)?.values ?? []), value] });
    }
  }
  for (const [key, { at, values }] of incoming) {
    const old = target.properties.get(key)?.value;
    const merged = values.map((value) => (old && deep > 0 ? mergeDeeply([old, value], value.at, deep - 1) : value));
    if (old && values.length < options.length) merged.unshift(old);
    target.properties.set(key, { at, value: either(merged, at) });
  }
}

/** What webpack-merge and Vite's `mergeConfig` do: objects merge, arrays join, and otherwise the last wins. */
export function mergeDeeply(values: Value[], at: Place, depth = 4): Value {
  const last = values.at(-1) ?? unknown(at);
  if (values.every(({ type }) => type === 'array')) return arrayOf(values.flatMap(spreadItems), at);
  if (last.type === 'primitive' || last.type === 'template' || last.type === 'array') return last;
  if (!values.some((value) => optionsOf(value).some(({ type }) => type === 'object'))) return last;
  const merged = objectOf([], at);
  for (const value of values) spreadInto(merged, value, depth);
  return merged;
}

/** `Object.keys`, `Object.values` and `Object.entries`. */
export function listObject(source: Value, part: string, at: Place): Value {
  const object = objectOf([], at);
  if (source.type === 'array') object.unread.push(source);
  else spreadInto(object, source);
  const items = [...object.properties].map(([name, { at: place, value }]) => {
    const key = primitive(name, place);
    return part === 'keys' ? key : part === 'values' ? value : arrayOf([key, value], place);
  });
  return arrayOf([...items, ...object.unread.map((of): Value => ({ type: 'spread', of, at: of.at }))], at);
}

/** The operators that need all their operands. A unary one ends in `x`. */
export function operate(operator: string, operands: Value[], at: Place): Value {
  if (operator === 'keys') return listObject(operands[0]!, 'keys', at);
  return forEachOption(operands, at, (chosen) => {
    const [left, right] = chosen as [Value, Value | undefined];
    if (operator === 'voidx') return primitive(undefined, at);
    if (operator === '!x') return isTruthy(left) === undefined ? unknown(at) : primitive(!isTruthy(left), at);
    const isText = (value: Value): boolean =>
      value.type === 'template' || (value.type === 'primitive' && typeof value.value === 'string');
    if (operator === '+' && chosen.some(isText)) return concatenate(chosen, at);
    if (operator === 'typeofx' && (left.type === 'array' || left.type === 'object')) return primitive('object', at);
    if (left.type !== 'primitive' || (right && right.type !== 'primitive')) return unknown(at, arrayOf(chosen, at));
    const result = computed(operator, left.value, right?.value);
    return result === undefined ? unknown(at) : primitive(result, at);
  });
}

function computed(operator: string, left: Primitive, right: Primitive): Primitive {
  if (operator === 'typeofx') return typeof left;
  if (operator === '===' || operator === '!==') return (left === right) === (operator === '===');
  if (operator === '==' || operator === '!=') {
    const [a, b] = [left ?? null, right ?? null];
    return typeof a === typeof b || a === null || b === null ? (a === b) === (operator === '==') : undefined;
  }
  if (typeof left !== 'number') return undefined;
  if (operator === '-x') return -left;
  if (typeof right !== 'number') return undefined;
  return { '+': left + right, '-': left - right, '*': left * right, '<': left < right, '>': left > right }[operator];
}
