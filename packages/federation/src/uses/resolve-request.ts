import type { Microfrontend } from '@nx-strata/model';
import { HOLE } from '../configs/entries';
import { aloneNearest, type Directory, exposeKey, exposeOf, splitsOf } from '../names';
import type { Request } from './loaders';

export interface Destination {
  /** As an import would spell it. */
  specifier: string;
  /** Absent for a remote outside the workspace. */
  provider?: Microfrontend;
  /** Absent when only the remote is known. */
  key?: string;
}

/** Who asks: a microfrontend, from one of the files that it bundles. */
export interface Asker {
  directory: Directory;
  consumer?: Microfrontend;
  path: string;
}

/** Undefined when the request does not say which remote it is for. */
export function resolveRequest({ id, remote, url, module = '' }: Request, asker: Asker): Destination | undefined {
  if (id !== undefined) {
    const splits = splitsOf(id).filter(([name]) => isKnown(name));
    const named = splits.map(([name, key]) => byName(name, key, asker)).find(Boolean);
    if (named || !splits[0]) return named;
    return isKnown(id) ? { specifier: id, key: splits.at(-1)![1] } : destination(...splits.at(-1)!);
  }
  const key = exposeKey(module);
  const name = remote && isKnown(remote) ? remote : undefined;
  // Native Federation takes an address in place of a name.
  const address = url ?? (name?.includes('//') ? name : undefined);
  const provider = address === undefined ? undefined : byAddress(address, key, asker);
  const named = name === undefined || name === address ? undefined : byName(name, key, asker);
  if (named ?? provider) return named ?? destination(provider!.name, key, provider);
  if (name && name !== address) return destination(name, key);
  // A local address belongs to the workspace, so it is not external even though no project claims its port.
  const isOutside = address && isKnown(address) && !(isLocal(address) && exposers(key, asker).length > 1);
  return isOutside ? destination(address, key) : undefined;
}

function isKnown(text: string): boolean {
  return text !== '' && !text.includes(HOLE) && text !== 'undefined';
}

function isLocal(url: string): boolean {
  return /\/\/(?:localhost|127\.0\.0\.1)\b/.test(url);
}

function destination(name: string, key: string, provider?: Microfrontend): Destination {
  const specifier = `${name}${key.slice(1)}`.replaceAll(HOLE, '*');
  return { specifier, provider, key: key.includes(HOLE) ? undefined : key };
}

function byName(name: string, key: string, { directory, consumer, path }: Asker): Destination | undefined {
  const alias = directory.alias(consumer, name);
  const provider = alias ? alias.provider : directory.named(name, path);
  return (alias ?? provider) && destination(name, key, provider);
}

function exposers(key: string, { directory, consumer }: Asker): Microfrontend[] {
  return directory.microfrontends.filter((one) => one !== consumer && exposeOf(one, key));
}

/** By its port, by a name in its host or path, or as the only local remote with such a module. */
function byAddress(url: string, key: string, asker: Asker): Microfrontend | undefined {
  const { directory, consumer, path } = asker;
  const served = directory.servedAt(url, path, consumer);
  if (served) return served;
  const candidates = exposers(key, asker);
  const words = url.split(/[/.:?\0]/).filter(Boolean);
  const mentioned = words.map((word) => directory.named(word, path)).findLast((one) => one && candidates.includes(one));
  return (
    mentioned ??
    (isLocal(url)
      ? aloneNearest(
          candidates.filter(({ ports }) => ports.length === 0),
          path,
        )
      : undefined)
  );
}
