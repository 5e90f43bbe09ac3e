// Ways to read a value. Each takes undefined too, and looks into every option of an `either`.
import { isInside, joinPath } from '@nx-strata/model';
import { either, optionsOf, type Property, type Value, WORKSPACE } from './value';

/** The string that a value certainly is. */
export function textOf(value: Value | undefined): string | undefined {
  return value?.type === 'primitive' && typeof value.value === 'string' ? value.value : undefined;
}

/** Every string that a value may be. */
export function textsOf(value: Value | undefined): string[] {
  return optionsOf(value).flatMap((option) => textOf(option) ?? []);
}

/** The properties of every object that a value may be. A key comes once for each object that has it. */
export function entriesOf(value: Value | undefined): [key: string, Property][] {
  return optionsOf(value).flatMap((option) => (option.type === 'object' ? [...option.properties] : []));
}

/** The value under a path of keys, such as `build`, `rollupOptions`, `input`. Undefined when none is written. */
export function valueAt(value: Value | undefined, ...keys: string[]): Value | undefined {
  let found = optionsOf(value);
  for (const key of keys) {
    found = found.flatMap((option) => (option.type === 'object' ? optionsOf(option.properties.get(key)?.value) : []));
  }
  return found[0] && either(found, found[0].at);
}

/** The items of every array that a value may be, with `either` items taken apart. A lone value is its own item. */
export function itemsOf(value: Value | undefined): Value[] {
  return optionsOf(value).flatMap((option) => (option.type === 'array' ? option.items.flatMap(optionsOf) : [option]));
}

/** The workspace path for a path in a config. A relative one starts at `folder`. Undefined outside the workspace. */
export function workspacePathOf(written: string, folder: string): string | undefined {
  const isRooted = isInside(written, WORKSPACE);
  if (!isRooted && /^(?:[/\\]|\w+:)/.test(written)) return undefined;
  const path = (isRooted ? joinPath('.', `.${written.slice(WORKSPACE.length)}`) : joinPath(folder, written)) || '.';
  return isInside(path, '.') ? path : undefined;
}

/** The values directly inside a value. */
export function partsOf(value: Value): Value[] {
  switch (value.type) {
    case 'template':
      return value.parts.filter((part) => typeof part !== 'string');
    case 'array':
      return value.items;
    case 'object':
      return [...[...value.properties.values()].map((property) => property.value), ...value.unread];
    case 'either':
      return value.options;
    case 'call':
      return [value.callee, ...value.args];
    case 'spread':
    case 'unknown':
      return value.of ? [value.of] : [];
    default:
      return [];
  }
}

/** A value and all that is inside it, each once. */
export function valuesIn(value: Value | undefined): Set<Value> {
  const seen = new Set(value && [value]);
  for (const next of seen) for (const part of partsOf(next)) seen.add(part);
  return seen;
}

/** An unknown parameter that a value depends on. Its place is that of its function. */
export function parameterIn(value: Value): Value | undefined {
  return [...valuesIn(value)].find((part) => part.type === 'unknown' && part.parameter);
}

/** Whether a value would be better known if the caller of its function were. */
export function dependsOnParameter(value: Value): boolean {
  return parameterIn(value) !== undefined;
}

/** A value as plain data. Whatever is not certain becomes undefined, and is told to `onUnknown`. */
export function plainOf(value: Value | undefined, onUnknown?: (value: Value) => void): unknown {
  let budget = 100_000;
  const open = new Set<Value>();
  const convert = (part: Value): unknown => {
    if (part.type === 'primitive') return part.value;
    if ((part.type !== 'array' && part.type !== 'object') || open.has(part) || open.size > 200 || budget-- < 0)
      return void onUnknown?.(part);
    open.add(part);
    if (part.type === 'object') for (const unread of part.unread) onUnknown?.(unread);
    const plain =
      part.type === 'array'
        ? part.items.map(convert)
        : Object.fromEntries([...part.properties].map(([key, property]) => [key, convert(property.value)]));
    open.delete(part);
    return plain;
  };
  return value && convert(value);
}
