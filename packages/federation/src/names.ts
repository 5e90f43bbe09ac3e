import { type Expose, getOrAdd, memoize, type Microfrontend, type Remote } from '@nx-strata/model';

/** `user-profile`, `user_profile` and `userProfile` are one remote, spelt by different tools. */
export function normalName(name: string): string {
  return name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
}

/** `./Module` for `Module` too, and `.` for the container itself. */
export function exposeKey(written: string): string {
  const bare = written.replace(/^\.?\//, '');
  return bare === '' || bare === '.' ? '.' : `./${bare}`;
}

export function exposeOf(provider: Microfrontend, key: string | undefined): Expose | undefined {
  const matching = provider.exposes.filter((expose) => expose.key === key);
  return matching.find(({ path }) => path) ?? matching[0];
}

/** The ways to split a request into a remote and a key, longest remote first, since a remote's name may hold slashes. */
export function splitsOf(request: string): [remote: string, key: string][] {
  const parts = request.split('/');
  const splits: [string, string][] = [];
  for (let count = Math.min(parts.length, 3); count >= (request.startsWith('@') ? 2 : 1); count--) {
    splits.push([parts.slice(0, count).join('/'), exposeKey(parts.slice(count).join('/'))]);
  }
  return splits;
}

/** What identifies a remote: `user-profile` and `user_profile` are the same, but `user/profile` is a module of `user`. */
const identity = memoize((name: string): string => name.split('/').map(normalName).join('/'));

/** Finds the microfrontend behind a name or an address. */
export class Directory {
  readonly #byName = new Map<string, Microfrontend[]>();
  readonly #byProject = new Map<string, Microfrontend[]>();
  readonly #aliases = new Map<Microfrontend, Map<string, Remote>>();

  constructor(readonly microfrontends: readonly Microfrontend[]) {
    for (const one of microfrontends) {
      for (const name of one.names) getOrAdd(this.#byName, identity(name), () => []).push(one);
      for (const name of [one.project.name, one.project.manifest?.name ?? one.project.name]) {
        for (const spelling of [identity(name), normalName(name)])
          getOrAdd(this.#byProject, spelling, () => []).push(one);
      }
    }
    for (const one of microfrontends) {
      const aliases = getOrAdd(this.#aliases, one, () => new Map<string, Remote>());
      for (const remote of one.remotes) {
        remote.provider = this.#providerOf(remote, one);
        const known = aliases.get(identity(remote.alias));
        if (!known || (!known.provider && remote.provider)) aliases.set(identity(remote.alias), remote);
      }
    }
  }

  /** Every name that a remote may be loaded by, normalised. */
  get spellings(): string[] {
    const keys = [this.#byName, this.#byProject, ...this.#aliases.values()].flatMap((names) => [...names.keys()]);
    return [...new Set(keys.map(normalName))].sort();
  }

  alias(consumer: Microfrontend | undefined, name: string): Remote | undefined {
    return consumer && this.#aliases.get(consumer)?.get(identity(name));
  }

  /** By its container's name alone. `near` is a path that decides between namesakes. */
  container(name: string, near: string): Microfrontend | undefined {
    return nearest(this.#byName.get(identity(name)), near);
  }

  named(name: string, near: string): Microfrontend | undefined {
    return this.container(name, near) ?? nearest(this.#byProject.get(identity(name)), near);
  }

  /** The microfrontend that is served on the port of a local address. */
  servedAt(url: string, near: string, except?: Microfrontend): Microfrontend | undefined {
    const port = Number(/\/\/(?:localhost|127\.0\.0\.1|0\.0\.0\.0):(\d+)/.exec(url)?.[1]);
    const serving = port ? this.microfrontends.filter((one) => one !== except && one.ports.includes(port)) : [];
    const providers = serving.filter(({ exposes, exposesKnown }) => exposes.length > 0 || !exposesKnown);
    // Apps that were never given a port of their own share the tool's default.
    return aloneNearest(providers, near);
  }

  #providerOf({ alias, name, urls }: Remote, consumer: Microfrontend): Microfrontend | undefined {
    const near = consumer.project.root;
    const served = urls.map((url) => this.servedAt(url, near, consumer)).find(Boolean);
    // Two projects may build a container of one name, and then only the port tells them apart.
    if (served?.names.some((own) => identity(own) === identity(name ?? alias))) return served;
    return name
      ? this.named(name, near)
      : nearest(
          [this.named(alias, near), served].filter((one) => !!one),
          near,
        );
  }
}

/** The nearest, unless another is as near. */
export function aloneNearest(candidates: readonly Microfrontend[], path: string): Microfrontend | undefined {
  const first = nearest(candidates, path);
  return first === nearest(candidates.toReversed(), path) ? first : undefined;
}

/** The first of those whose folder has the most in common with `path`. */
function nearest(candidates: readonly Microfrontend[] | undefined, path: string): Microfrontend | undefined {
  if (!candidates || candidates.length < 2) return candidates?.[0];
  const folders = `${path}/`.split('/');
  const shared = ({ project }: Microfrontend): number =>
    `${project.root}/\0`.split('/').findIndex((folder, index) => folder !== folders[index]);
  return candidates.reduce((best, next) => (shared(next) > shared(best) ? next : best));
}
