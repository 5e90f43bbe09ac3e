import { dirname, type Graph, groupBy, isRecord, memoizeWeakly, type Project, stringsIn } from '@nx-strata/model';

/** How the workspace's libraries are laid out and reached. A workspace may use both ways. */
export interface Conventions {
  /** Through `paths` in the root tsconfig. */
  paths: boolean;
  /** As packages of an npm, yarn or pnpm workspace. */
  packages: boolean;
  /** `@acme/`, or nothing. */
  scope: string;
  /** The folder that holds libraries. */
  folder: string;
  /** Projects go by their packages' names, scope included. */
  namedAsPackages: boolean;
}

export const conventionsOf = memoizeWeakly(readConventions);

function readConventions({ projects, sources, projectAt }: Graph): Conventions {
  const manifest = sources.manifest('package.json');
  const workspaces = manifest?.['workspaces'];
  const globs = stringsIn(isRecord(workspaces) ? workspaces['packages'] : workspaces);
  const packages = sources.packages.size > 0 || globs.length > 0;
  const aliases = Object.entries(sources.aliases('index.ts'))
    .filter(([, [target = '.']]) => projectAt(target)?.type === 'library')
    .map(([alias]) => alias);
  const scoped = [...aliases, ...sources.packages.keys()].flatMap((name) => /^@[^/]+\//.exec(name) ?? []);
  const own = /^@?([\w.-]+)/.exec(manifest?.name ?? '')?.[1];
  const members = projects.filter((project) => project.root !== '.' && project.manifest?.name?.startsWith('@'));
  const globFolders = globs.flatMap((glob) => /^(?:\.\/)?(?!apps)([\w-]+)\/\*+$/.exec(glob)?.[1] ?? []);
  return {
    paths: aliases.length > 0 || !packages,
    packages,
    scope: commonest(scoped) ?? (aliases.length > 0 || !own ? '' : `@${own.toLowerCase()}/`),
    folder: folderOf(projects) ?? globFolders[0] ?? (packages ? 'packages' : 'libs'),
    namedAsPackages: packages && members.length > 0 && members.every(({ name, manifest }) => name === manifest?.name),
  };
}

/** Libraries in folders by domain, such as libs/shop/ui, suggest a folder named `shared` beside the domains. */
function folderOf(projects: Project[]): string | undefined {
  const parents = projects
    .filter(({ type, root }) => type === 'library' && root.includes('/'))
    .map(({ root }) => dirname(root));
  const top = commonest(parents.map((parent) => parent.split('/')[0]!).filter((name) => name !== 'apps'));
  return top && parents.includes(`${top}/shared`) && !parents.includes(top) ? `${top}/shared` : top;
}

export function commonest(values: readonly string[]): string | undefined {
  return [...groupBy(values, (value) => value)].sort(([, a], [, b]) => b.length - a.length)[0]?.[0];
}
