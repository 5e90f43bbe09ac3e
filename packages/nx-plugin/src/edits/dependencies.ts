// Keeps package.json dependencies and tsconfig references in step with imports.
import { commonest, type ProjectLinks } from '@nx-strata/advice';
import {
  basename,
  dirname,
  type Graph,
  type Import,
  isInside,
  joinPath,
  type Project,
  stringsIn,
} from '@nx-strata/model';
import type { Tree } from '@nx/devkit';
import { posix } from 'node:path';
import { type Json, JsonFile } from './json-file';

const DEPENDENCY_FIELDS = ['dependencies', 'peerDependencies', 'optionalDependencies', 'devDependencies'] as const;

/** The pairs of projects between which the last import has gone. */
export function emptiedLinks(graph: Graph, links: ProjectLinks, gone: ReadonlySet<Import>): [Project, Project][] {
  const projects = new Set([...gone].flatMap(({ from }) => from.project ?? []));
  return [...projects].flatMap((from) =>
    links.from(from.name).flatMap(({ to, imports }): [Project, Project][] => {
      const other = graph.projects.find(({ name }) => name === to);
      return other && imports.length > 0 && imports.every((edge) => gone.has(edge)) ? [[from, other]] : [];
    }),
  );
}

export function relativePath(folder: string, path: string): string {
  const relative = posix.relative(`/${folder}`, `/${path}`);
  return relative.startsWith('..') ? relative : `./${relative}`;
}

export class Dependencies {
  constructor(
    private readonly tree: Tree,
    private readonly graph: Graph,
  ) {}

  add(from: Project, to: Project, field: (typeof DEPENDENCY_FIELDS)[number] = 'dependencies'): void {
    const [own, other] = [this.#manifestOf(from), this.#manifestOf(to)];
    const [name] = stringsIn(other?.get(['name']));
    if (own && name && !DEPENDENCY_FIELDS.some((one) => own.get([one, name])))
      own.set([field, name], this.#rangeFor(from, other!));
    if (!this.tree.exists(joinPath(to.root, 'tsconfig.json')) || !this.usesReferences(from)) return;
    const configs = this.#tsconfigsOf(from);
    const referring = configs.filter((config) => this.#references(config).some((path) => !isInside(path, from.root)));
    const building = ['tsconfig.lib.json', 'tsconfig.app.json', 'tsconfig.json'].flatMap((file) =>
      configs.filter(({ path }) => basename(path) === file),
    );
    for (const config of new Set([...referring, ...building.slice(0, 1)])) {
      if (this.#references(config).some((path) => isInside(path, to.root))) continue;
      const built = joinPath(to.root, 'tsconfig.lib.json');
      const isSolution = basename(config.path) === 'tsconfig.json' && config !== building[0];
      config.append(['references'], {
        path: relativePath(from.root, !isSolution && this.tree.exists(built) ? built : to.root),
      });
    }
  }

  /** Gives a project the package that an import leads to, with its types, as the importer's own manifest lists them. */
  copyPackage(to: Project, { from, resolution }: Import): void {
    const [own, source] = [this.#manifestOf(to), this.graph.sources.manifest(from.path)];
    const used = resolution.package ?? '';
    for (const name of own ? [used, `@types/${used.replace(/^@(.*)\//, '$1__')}`] : []) {
      if (DEPENDENCY_FIELDS.some((field) => own!.get([field, name]))) continue;
      for (const field of DEPENDENCY_FIELDS) if (source?.[field]?.[name]) own!.set([field, name], source[field][name]);
    }
  }

  remove(from: Project, to: Project): void {
    const name = to.manifest?.name;
    for (const field of name ? DEPENDENCY_FIELDS : []) this.#manifestOf(from)?.remove([field, name!]);
    for (const config of from.root === '.' ? [] : this.#tsconfigsOf(from)) {
      const paths = this.#references(config);
      for (let at = paths.length - 1; at >= 0; at--)
        if (this.graph.projectAt(paths[at]!) === to) config.remove(['references', at]);
    }
  }

  /** Whether the project is built with `tsc --build`, as one of the root's references or with some of its own. */
  usesReferences({ root }: Project): boolean {
    const listed = this.tree.exists('tsconfig.json') ? this.#references(new JsonFile(this.tree, 'tsconfig.json')) : [];
    const own = this.#tsconfigsOf({ root }).flatMap((config) => this.#references(config));
    return root !== '.' && (listed.some((path) => isInside(path, root)) || own.some((path) => !isInside(path, root)));
  }

  /** As the workspace's packages name each other: `workspace:*`, `*`, a folder or a version. */
  #rangeFor(from: Project, other: JsonFile): string {
    const { packages } = this.graph.sources;
    const ranges = [...packages.values()].flatMap((manifest) =>
      DEPENDENCY_FIELDS.flatMap((field) =>
        Object.entries(manifest[field] ?? {}).flatMap(([name, range]) => (packages.has(name) ? range : [])),
      ),
    );
    const fallback = this.tree.exists('pnpm-workspace.yaml') ? 'workspace:*' : '*';
    const range =
      commonest(ranges.map((one) => one.replace(/\d.*|(?<=:)\..*/, (rest) => rest[0]!.replace(/\d/, '0')))) ?? fallback;
    const [version] = stringsIn(other.get(['version']));
    if (range.endsWith(':.')) return range.slice(0, -1) + relativePath(from.root, dirname(other.path));
    return range.endsWith('0') ? (version ? range.slice(0, -1) + version : fallback) : range;
  }

  #manifestOf({ root }: Project): JsonFile | undefined {
    const path = joinPath(root, 'package.json');
    return root !== '.' && this.tree.exists(path) ? new JsonFile(this.tree, path) : undefined;
  }

  #tsconfigsOf({ root }: Pick<Project, 'root'>): JsonFile[] {
    const names = this.tree.children(root).filter((name) => /^tsconfig(?:\..+)?\.json$/.test(name));
    return names.sort().map((name) => new JsonFile(this.tree, joinPath(root, name)));
  }

  #references(config: JsonFile): string[] {
    return config
      .list(['references'])
      .map((entry) => joinPath(dirname(config.path), String((entry as Json | null)?.['path'])));
  }
}
