import {
  compare,
  didYouMean,
  groupBy,
  isRecord,
  isRuleName,
  type Location,
  once,
  positionsIn,
  RULES,
  StrataError,
} from '@nx-strata/model';
import { locateInJson, parseJson, repeatedKey } from '@nx-strata/source';
import { type Entry, keyOf, NX_ONLY } from './entries';

const VERSION = 1;

const MEND = 'Restore it, or delete it and run "nx-strata baseline".';
const MERGE = 'Keep the entries of both sides, and then run "nx-strata baseline --prune".';

/**
 * Sorted and nested by rule, importer and target, so that changes to different files touch different
 * lines. It is laid out as Prettier would, so that formatting the workspace leaves it alone.
 */
export function formatBaseline(entries: Iterable<Entry>): string {
  // Written by hand because an object would put a project named "10" before one named "0a".
  const block = (members: string[], depth: number): string => {
    const indent = '  '.repeat(depth);
    return members.length === 0
      ? '{}'
      : `{\n${members.map((member) => `${indent}  ${member}`).join(',\n')}\n${indent}}`;
  };
  const nest = (list: Iterable<Entry>, [level, ...deeper]: ('rule' | 'from' | 'to')[], depth: number): string => {
    const groups = [...groupBy(list, (entry) => entry[level!])].sort(([a], [b]) => compare(a, b));
    const valueOf = (inner: Entry[]): string =>
      deeper[0] ? nest(inner, deeper, depth + 1) : JSON.stringify(inner[0]!.kind);
    return block(
      groups.map(([name, inner]) => `${JSON.stringify(name)}: ${valueOf(inner)}`),
      depth,
    );
  };
  return `${block([`"version": ${VERSION}`, `"rules": ${nest(entries, ['rule', 'from', 'to'], 1)}`], 0)}\n`;
}

/** Throws for anything but a whole, valid baseline: one that is half read would fail builds for old faults. */
export function parseBaseline(file: string, text: string): Entry[] {
  const fail = (cause: string, ...path: string[]): never => {
    throw new StrataError(cause, locateInJson(file, text, path));
  };
  const marker = /^(?:<{7}|={7}|>{7}|\|{7})/m.exec(text);
  if (marker)
    throw new StrataError(`The baseline has a merge conflict. ${MERGE}`, { file, ...positionsIn(text)(marker.index) });
  const { value, error } = parseJson(text);
  if (error) throw new StrataError(`The baseline is not valid JSON: ${error.message}. ${MEND}`, { file, ...error });
  if (!isRecord(value) || typeof value['version'] !== 'number')
    return fail(`This is not a baseline: it has no "version". ${MEND}`);
  if (value['version'] !== VERSION)
    fail(
      `The baseline has version ${value['version']}, and this nx-strata reads version ${VERSION}. Upgrade nx-strata.`,
      'version',
    );
  const extra = Object.keys(value).find((key) => key !== 'version' && key !== 'rules');
  if (extra !== undefined) fail(`Unknown key "${extra}" in the baseline. ${MEND}`, extra);
  const membersOf = (object: unknown, ...path: string[]): [string, unknown][] =>
    isRecord(object) ? Object.entries(object) : fail(`"${path.at(-1)}" must be an object. ${MEND}`, ...path);

  const entries: Entry[] = [];
  for (const [rule, importers] of membersOf(value['rules'], 'rules')) {
    if (!isRuleName(rule) || rule === 'stale-exception')
      return fail(
        `The baseline cannot hold a rule "${rule}".${didYouMean(rule, Object.keys(RULES)) || ` ${MEND}`}`,
        'rules',
        rule,
      );
    for (const [from, targets] of membersOf(importers, 'rules', rule)) {
      for (const [to, kind] of membersOf(targets, 'rules', rule, from)) {
        if (typeof kind !== 'string' || !(kind === NX_ONLY || RULES[rule].kinds.includes(kind)))
          return fail(`${JSON.stringify(kind)} is not a kind of ${rule}. ${MEND}`, 'rules', rule, from, to);
        entries.push({ rule, from, to, kind });
      }
    }
  }
  // A merge can leave a key twice, and JSON then drops the first. A file as it was written has none.
  const repeated = text === formatBaseline(entries) ? undefined : repeatedKey(text);
  if (repeated)
    throw new StrataError(`"${repeated.key}" is in the baseline twice. Merge the two.`, { file, ...repeated });
  return entries;
}

/** Finds entries in the text. One pass serves them all, since a fix can make thousands stale at once. */
export function entryLocator(file: string, text: string): (entry: Entry) => Location {
  const positionOf = positionsIn(text);
  const offsets = once(() => {
    const found = new Map<string, number>();
    const { visit } = require('jsonc-parser') as typeof import('jsonc-parser');
    visit(text, {
      onObjectProperty(to, offset, _length, _line, _column, pathOf) {
        const [, rule, from] = pathOf();
        if (from !== undefined) found.set(keyOf({ rule, from, to } as Entry), offset);
      },
    });
    return found;
  });
  return (entry) => ({ file, ...positionOf(offsets().get(keyOf(entry)) ?? 0) });
}
