import type { Remote } from '@nx-strata/model';
import { itemsOf, textsOf, type Value, valueAt } from '@nx-strata/source';
import { entriesIn, firstOf, sketchesOf } from './entries';

/** Reads `remotes`, a manifest, or the list given to `registerRemotes`. */
export function remotesIn(option: Value | undefined, declared: boolean): { remotes: Remote[]; unread: Value[] } {
  const { found, unread } = entriesIn(option, (item) =>
    firstOf((key) => valueAt(item, key), 'alias', 'name', 'remoteName'),
  );
  const remotes = found.flatMap(({ key, at, value }): Remote[] => {
    const address = firstOf((name) => valueAt(value, name), 'external', 'entry', 'remoteEntry', 'url') ?? value;
    const urls = value ? itemsOf(address).flatMap(sketchesOf) : [key];
    const prefixes = urls.flatMap((url) => /^(@?[\w$][\w$./-]*)@/.exec(url)?.[1] ?? []);
    const names = [...new Set([...textsOf(valueAt(value, 'name')), ...prefixes])];
    if (!value && prefixes[0]) return [{ alias: prefixes[0], name: prefixes[0], urls, at, declared }];
    if (names.length === 0) return [{ alias: key, urls, at, declared }];
    // The runtime knows a remote by its name as well as by its alias.
    const second =
      valueAt(value, 'alias') && names[0] !== key
        ? [{ alias: names[0]!, name: names[0], urls, at, declared: false }]
        : [];
    return [...names.map((name) => ({ alias: key, name, urls, at, declared })), ...second];
  });
  return { remotes, unread };
}
