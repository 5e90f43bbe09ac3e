// The runtime functions that load a remote or give one a name.
import type { Remote } from '@nx-strata/model';
import { itemsOf, objectOf, textOf, textsOf, type Value, valueAt, type ValueOf, valuesIn } from '@nx-strata/source';
import { isToolPackage } from '../configs/candidates';
import { firstOf, HOLE, sketchesOf } from '../configs/entries';
import { remotesIn } from '../configs/remotes';
import { packageOf } from '../configs/tools';

/** One thing that a call may load. Any text may hold `HOLE`. */
export interface Request {
  /** `remote/Module` in one string. */
  id?: string;
  remote?: string;
  url?: string;
  module?: string;
}

export interface Loading {
  requests: Request[];
  /** The arguments that say what is loaded. */
  inputs: Value[];
  /** False for a function that only shares a loader's name. It counts when it names a known remote. */
  isSure: boolean;
}

/** Any file that calls a loader holds one of these. */
export const LOADER_WORDS =
  /loadRemote|getRemote|importRemote|System\.import|__webpack_(?:init_sharing|share_scopes)__|exposedModule|registerApplication|constructRoutes/;

const GLOBAL = /^(?:window|globalThis|self)$/;

function isFromTool({ callee }: ValueOf<'call'>): boolean {
  return [...valuesIn(callee)].some((part) => part.type === 'external' && isToolPackage(part.module ?? ''));
}

function byId(id: Value | undefined, isSure: boolean): Loading | undefined {
  return id && { requests: sketchesOf(id).map((text) => ({ id: text })), inputs: [id], isSure };
}

function byParts(remote: Value | undefined, url: Value | undefined, module: Value, isSure: boolean): Loading {
  const texts = (value: Value | undefined): (string | undefined)[] => (value ? sketchesOf(value) : [undefined]);
  const requests = texts(remote).flatMap((name) =>
    texts(url).flatMap((address) => sketchesOf(module).map((key) => ({ remote: name, url: address, module: key }))),
  );
  const isNamed = requests.every((request) => request.remote && !request.remote.includes(HOLE));
  return { requests, inputs: [remote, isNamed ? undefined : url, module].filter((value) => !!value), isSure };
}

/** `{ remoteName, remoteEntry, exposedModule }`, or `{ scope, url, module }`. */
export function byOptions(options: Value, isSure: boolean): Loading {
  const read = (...keys: string[]): Value | undefined => firstOf((key) => valueAt(options, key), ...keys);
  const [remote, url] = [read('remoteName', 'scope'), read('remoteEntry', 'url')];
  return byParts(remote ?? (url ? undefined : options), url, read('exposedModule', 'module') ?? options, isSure);
}

/** Undefined for a call that is no loader's. `neighbours` are the other calls of a file that shares scopes by hand. */
export function loadingOf(call: ValueOf<'call'>, neighbours?: readonly ValueOf<'call'>[]): Loading | undefined {
  const { name, callee, args } = call;
  const [first, second] = args;
  if (!first || call.form !== 'call' || callee.type === 'function') return undefined;
  const path = callee.type === 'external' ? callee.path.filter((part) => !GLOBAL.test(part)) : [];
  switch (name) {
    case 'loadRemote':
      return isFromTool(call) ? byId(first, true) : second ? undefined : byId(first, false);
    case 'loadRemoteModule':
    case '__federation_method_getRemote':
    case 'importRemote': {
      const isSure = isFromTool(call) || (name !== 'importRemote' && !packageOf(call));
      return second && first.type !== 'object' ? byParts(first, undefined, second, isSure) : byOptions(first, isSure);
    }
    case 'import':
      return byId(first, path[0] === 'System');
    case 'registerApplication':
      return isFromTool(call) ? byId(valueAt(first, 'name') ?? first, false) : undefined;
    case 'get': {
      // webpack's own protocol: `window[scope].get(module)`, after `__webpack_init_sharing__`.
      if (!neighbours || !isContainer(callee, neighbours)) return undefined;
      const scope: Value = path.length === 2 ? { type: 'primitive', value: path[0], at: call.at } : callee;
      return byParts(scope, undefined, first, true);
    }
    default:
      return undefined;
  }
}

/** Whether `get` is called on a member of the global object, or on something whose `init` is called too. */
function isContainer(method: Value, neighbours: readonly ValueOf<'call'>[]): boolean {
  if (method.type === 'external') return method.path.length === 3 && GLOBAL.test(method.path[0]!);
  const receiver = method.type === 'unknown' ? method.of : undefined;
  const owners = receiver?.type === 'unknown' ? itemsOf(receiver.of) : [];
  if (owners.some((owner) => owner.type === 'external' && GLOBAL.test(owner.path.join('.')))) return true;
  return neighbours.some(({ name, callee }) => name === 'init' && callee.type === 'unknown' && callee.of === receiver);
}

/** The applications in a single-spa layout that is written as data. */
export function applicationsIn(layout: Value | undefined): string[] {
  return [...valuesIn(layout)].flatMap((part) => {
    const markup = textOf(part);
    if (markup) return applicationsInMarkup(markup);
    return textOf(valueAt(part, 'type')) === 'application' ? textsOf(valueAt(part, 'name')) : [];
  });
}

export function applicationsInMarkup(html: string): string[] {
  const tags = html.replace(/<!--[^]*?-->/g, '').matchAll(/<application\b[^>]*?\bname=["']([^"']+)/g);
  return [...tags].map((match) => match[1]!);
}

/** What a call tells the runtime about remotes. `name` is the host's own. Undefined for any other call. */
export function registrationOf(call: ValueOf<'call'>): { name?: string; remotes: Remote[] } | undefined {
  const [first, second] = call.args;
  const mapped = (list: Value | undefined): Remote[] =>
    list?.type === 'primitive' ? [] : remotesIn(list, false).remotes;
  switch (call.name) {
    case 'init':
    case 'createInstance':
      if (!isFromTool(call)) return undefined;
      return { name: textOf(valueAt(first, 'name')), remotes: mapped(valueAt(first, 'remotes')) };
    case 'registerRemotes':
    case 'setRemoteDefinitions':
    case 'setManifest':
    case 'loadManifest':
    case 'initFederation':
      return isFromTool(call) ? { remotes: mapped(first) } : undefined;
    case 'setRemoteDefinition':
    case '__federation_method_setRemote': {
      const names = itemsOf(first).flatMap(textsOf);
      return (
        second && {
          remotes: mapped(
            objectOf(
              names.map((name) => [name, second]),
              call.at,
            ),
          ),
        }
      );
    }
    default:
      return undefined;
  }
}
