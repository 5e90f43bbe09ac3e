// The functions of JavaScript, Node and the bundlers whose result is known without running them.
import { posix } from 'node:path';
import type { Invocation } from './methods';
import { textOf, valueAt } from './read';
import { listObject, memberOf, mergeDeeply, setProperty, spreadInto, spreadItems } from './structures';
import {
  arrayOf,
  concatenate,
  forEachOption,
  isTruthy,
  objectOf,
  primitive,
  unknown,
  type Value,
  type ValueOf,
} from './value';

type Builtin = (call: Invocation) => Value | undefined;

/** A function of strings. */
function ofTexts(compute: (...texts: string[]) => string): Builtin {
  return ({ args, at }) =>
    forEachOption(args, at, (chosen) => {
      const texts = chosen.flatMap((arg) => textOf(arg) ?? []);
      if (texts.length > 0 && texts.length === chosen.length && texts.join().length < 10_000)
        return primitive(compute(...texts), at);
      return unknown(at, arrayOf(chosen, at));
    });
}

const join = ofTexts(posix.join);
const same: Builtin = ({ args }) => args[0];
const merge: Builtin = ({ args, at }) =>
  mergeDeeply(args.length === 1 && args[0]!.type === 'array' ? args[0]!.items : args, at);
const listed =
  (part: string): Builtin =>
  ({ args, at }) =>
    args[0] && listObject(args[0], part, at);

const BUILTINS = new Map<string, Builtin>(
  Object.entries({
    'path.join': join,
    // The working folder depends on how the tool is run, so a relative path stays relative.
    'path.resolve': ofTexts((...parts) => {
      const start = parts.findLastIndex((part) => part.startsWith('/'));
      return posix.join(...parts.slice(Math.max(0, start))).replace(/(?<=.)\/$/, '');
    }),
    'path.dirname': ofTexts(posix.dirname),
    'path.basename': ofTexts((path, extension) => posix.basename(path, extension)),
    'path.normalize': join,
    '@nx/devkit.joinPathFragments': join,
    'process.cwd': ({ at }) => primitive('.', at),
    'url.fileURLToPath': (call) => {
      const href = valueAt(call.args[0], 'href') ?? call.args[0];
      return href && ofTexts((text) => text.replace(/^file:\/\//, ''))({ ...call, args: [href] });
    },
    URL: ({ args, at }) => {
      const [path, base] = args.map(textOf);
      if (path === undefined || !base?.startsWith('file://')) return undefined;
      const pathname = posix.join(base.slice('file://'.length).replace(/[^/]*$/, ''), path);
      return objectOf(
        Object.entries({ pathname: primitive(pathname, at), href: primitive(`file://${pathname}`, at) }),
        at,
      );
    },
    'module.createRequire': ({ at }) => ({ type: 'external', path: ['require'], at }),
    'Object.keys': listed('keys'),
    'Object.values': listed('values'),
    'Object.entries': listed('entries'),
    'Object.freeze': same,
    'Object.assign': ({ args: [target, ...sources], at }) => {
      if (!target) return undefined;
      const object = target.type === 'object' ? target : objectOf([], at);
      for (const source of object === target ? sources : [target, ...sources]) spreadInto(object, source);
      return object;
    },
    'Object.fromEntries': ({ args: [entries], at }) => {
      const object = objectOf([], at);
      for (const entry of spreadItems(entries ?? unknown(at))) {
        const [key, value] = [0, 1].map((index) => memberOf(entry, primitive(index, at), entry.at));
        setProperty(object, key!, value!);
      }
      return object;
    },
    'Array.from': ({ args, at }) => (args.length === 1 ? arrayOf(spreadItems(args[0]!), at) : undefined),
    'Array.isArray': ({ args: [value], at }) =>
      value && /^(?:array|object|primitive|template)$/.test(value.type)
        ? primitive(value.type === 'array', at)
        : undefined,
    'Promise.resolve': same,
    structuredClone: same,
    String: ({ args, at }) => concatenate(args, at),
    Boolean: ({ args: [value], at }) =>
      value && isTruthy(value) !== undefined ? primitive(isTruthy(value), at) : unknown(at),
    'webpack-merge': merge,
    'webpack-merge.merge': merge,
    'vite.mergeConfig': merge,
    'vitest/config.mergeConfig': merge,
    '@rsbuild/core.mergeRsbuildConfig': merge,
  } satisfies Record<string, Builtin>),
);

/** `path.join` for Node's function, however it was imported. */
export function qualifiedName({ module, path }: ValueOf<'external'>): string {
  return [...(module ? [module] : []), ...path]
    .join('.')
    .replace(/^node:/, '')
    .replace(/^path[./]posix/, 'path')
    .replace(/^url\.URL$/, 'URL');
}

/** Undefined for a function that is not known. */
export function callBuiltin(callee: ValueOf<'external'>, call: Invocation): Value | undefined {
  return BUILTINS.get(qualifiedName(callee))?.(call);
}
