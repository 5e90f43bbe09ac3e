// The methods of arrays and strings that configs use.
import { textOf } from './read';
import { asItem, spreadItems } from './structures';
import {
  arrayOf,
  concatenate,
  either,
  forEachOption,
  isTruthy,
  optionsOf,
  type Place,
  primitive,
  unknown,
  type Value,
  type ValueOf,
} from './value';

export interface Invocation {
  args: Value[];
  at: Place;
  apply(callee: Value, args: Value[]): Value;
  isOpen(selector: Value): boolean;
}

const TEXT_METHODS = new Set(
  `toString toLowerCase toUpperCase trim trimStart trimEnd slice substring charAt at split replace replaceAll
  startsWith endsWith includes indexOf lastIndexOf concat`.split(/\s+/),
);

/** Undefined for a method that is not known. */
export function callMethod(receiver: Value, name: string, call: Invocation): Value | undefined {
  if (receiver.type === 'array') return arrayMethod(receiver, name, call);
  const { args, at } = call;
  const text = textOf(receiver);
  if (text === undefined || !TEXT_METHODS.has(name)) return undefined;
  return forEachOption(args, at, (chosen) => {
    const plain = chosen.flatMap((arg) => (arg.type === 'primitive' ? [arg.value] : []));
    if (plain.length < chosen.length || text.length * plain.join().length > 1e6) return unknown(at, receiver);
    const result = (text as unknown as Record<string, (...args: unknown[]) => string | string[]>)[name]!(...plain);
    if (!Array.isArray(result)) return result?.length > 10_000 ? unknown(at) : primitive(result, at);
    return arrayOf(
      result.map((item) => primitive(item, at)),
      at,
    );
  });
}

function arrayMethod(
  array: ValueOf<'array'>,
  name: string,
  { args, at, apply, isOpen }: Invocation,
): Value | undefined {
  const items = [...array.items];
  const [first = unknown(at), second] = args;
  const isListed = items.every(({ type }) => type !== 'spread');
  const visit = (item: Value, index: number): Value =>
    apply(first, [asItem(item), isListed ? primitive(index, at) : unknown(at)]);
  const mapped = (): Value[] =>
    items.map((item, index) => {
      const result = visit(item, index);
      return item.type === 'spread' ? { ...item, of: result } : result;
    });
  const flattened = (values: Value[]): Value[] =>
    values.flatMap((value) => (optionsOf(value).some(({ type }) => type === 'array') ? spreadItems(value) : [value]));
  switch (name) {
    case 'push':
    case 'unshift':
      array.items = spreadItems(arrayOf(name === 'push' ? [...items, ...args] : [...args, ...items], at));
      return unknown(at);
    case 'map':
      return arrayOf(mapped(), at);
    case 'forEach':
      mapped();
      return primitive(undefined, at);
    case 'flatMap':
      return arrayOf(flattened(mapped()), at);
    case 'flat':
      return arrayOf(flattened(items), at);
    case 'concat':
      return arrayOf([...spreadItems(array), ...flattened(args)], at);
    case 'filter':
    case 'find': {
      // An item that may pass is kept.
      const tests = items.map(visit);
      const verdicts = tests.map(isTruthy);
      const open = tests.find((test, index) => verdicts[index] === undefined && isOpen(test));
      if (open && name === 'find') return unknown(at, open);
      const last = name === 'find' && verdicts.includes(true) ? verdicts.indexOf(true) : Infinity;
      const kept = items.filter((_, index) => verdicts[index] !== false && index <= last);
      return name === 'find' ? either(kept.map(asItem), at) : arrayOf(kept, at);
    }
    case 'reduce':
      return second && items.reduce((sum, item) => apply(first, [sum, asItem(item), unknown(at)]), second);
    case 'sort':
    case 'toSorted':
      return arrayOf(items, at);
    case 'slice': {
      const bounds = args.flatMap((arg) => (arg.type === 'primitive' ? Number(arg.value) : []));
      return isListed && bounds.length === args.length ? arrayOf(items.slice(...bounds), at) : undefined;
    }
    case 'join': {
      const separator = args[0] ?? primitive(',', at);
      return concatenate(items.flatMap((item) => [separator, item]).slice(1), at);
    }
    case 'includes': {
      if (first.type !== 'primitive') return unknown(at);
      const found = items.some((item) => item.type === 'primitive' && item.value === first.value);
      return found || items.every(({ type }) => type === 'primitive') ? primitive(found, at) : unknown(at);
    }
    default:
      return undefined;
  }
}
