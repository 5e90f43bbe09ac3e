import { isTruthy, itemsOf, optionsOf, type Place, textOf, type Value } from '@nx-strata/source';

export interface Entries {
  /** `value` is absent for a bare string in a list. */
  found: { key: string; at: Place; value?: Value }[];
  /** The parts that could not be read. */
  unread: Value[];
}

/**
 * `exposes`, `remotes` and `shared` take the same shapes: an object, or a list of strings, objects and
 * pairs. `keyOf` names an item that is itself one entry, such as `{ name, entry }`.
 */
export function entriesIn(option: Value | undefined, keyOf?: (item: Value) => Value | undefined): Entries {
  const entries: Entries = { found: [], unread: [] };
  const listed = new Set(optionsOf(option).flatMap((list) => (list.type === 'array' ? itemsOf(list) : [])));
  for (const item of itemsOf(option)) {
    if (isTruthy(item) === false) continue;
    const own = item.type === 'object' && listed.has(item) ? keyOf?.(item) : undefined;
    if (item.type === 'object' && !own) {
      for (const [key, { at, value }] of item.properties) {
        if (isTruthy(value) !== false) entries.found.push({ key, at, value });
      }
      entries.unread.push(...item.unread);
      continue;
    }
    const [keys, value] = item.type === 'array' ? item.items : own ? [own, item] : [item];
    for (const key of optionsOf(keys)) {
      const text = textOf(key);
      if (text === undefined) entries.unread.push(key);
      else entries.found.push({ key: text, at: key.at, value });
    }
  }
  return entries;
}

/** Stands for an unknown part of a string. */
export const HOLE = '\0';

/** Each text that a value may be, with `HOLE` for what is unknown. */
export function sketchesOf(value: Value | undefined): string[] {
  return optionsOf(value).map((option) => {
    if (option.type !== 'template') return textOf(option) ?? HOLE;
    return option.parts.map((part) => (typeof part === 'string' ? part : HOLE)).join('');
  });
}

/** The first of several spellings of one option. */
export function firstOf(read: (key: string) => Value | undefined, ...keys: string[]): Value | undefined {
  return keys.map(read).find((value) => value && isTruthy(value) !== false);
}
