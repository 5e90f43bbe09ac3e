// Makes the new library known: to the compiler, the package manager and strata.json.
import type { ProjectLinks } from '@nx-strata/advice';
import {
  dirname,
  globMatcher,
  groupBy,
  isRecord,
  joinPath,
  type Project,
  stringsIn,
  type Workspace,
} from '@nx-strata/model';
import type { Tree } from '@nx/devkit';
import { isScalar, isSeq, parseDocument } from 'yaml';
import { Dependencies, emptiedLinks, relativePath } from '../../edits/dependencies';
import { JsonFile } from '../../edits/json-file';
import type { Move } from './move';
import { rootTsconfig, type Scaffolding } from './scaffold';

export function register(scaffolding: Scaffolding, { config }: Workspace): void {
  const { tree, library } = scaffolding;
  const { name, root } = library.project;
  if (library.conventions.paths) addAliases(scaffolding);
  if (library.conventions.packages) addToWorkspaces(tree, root);
  const solution = new JsonFile(tree, 'tsconfig.json');
  const references = solution.get(['references']);
  const isListed = JSON.stringify(references ?? '').includes(`${root}"`);
  const listsProjects =
    Array.isArray(references) &&
    (references.length === 0 || JSON.stringify(references).replaceAll('"./', '').includes('/'));
  if (listsProjects && !isListed && tree.exists(`${root}/tsconfig.json`))
    solution.append(['references'], { path: `./${root}` });

  for (const [stack, layer] of library.enlisted) {
    const at =
      stack.name === undefined ? [] : ['stacks', config.stacks!.findIndex((other) => other.name === stack.name)];
    const [key, value] = layer.projects ? ['projects', name] : ['files', `${root}/**`];
    new JsonFile(tree, config.file).append([...at, 'layers', layer.rank, key], value);
  }
}

/** A tsconfig with `paths` of its own does not inherit the root's, so the users that have such get the alias too. */
function addAliases({ tree, graph, library, index, plan }: Scaffolding): void {
  const base = rootTsconfig(tree) ?? 'tsconfig.base.json';
  const roots = new Set([...(plan?.users ?? [])].map(({ project }) => project?.root ?? '.'));
  const own = [...roots].flatMap((root) =>
    tree
      .children(root)
      .filter((file) => /^tsconfig(?:\..+)?\.json$/.test(file))
      .map((file) => joinPath(root, file)),
  );
  for (const path of new Set([base, ...own])) {
    const config = new JsonFile(tree, path);
    const paths = config.record(['compilerOptions', 'paths']);
    if (library.importPath in paths || (path !== base && Object.keys(paths).length === 0)) continue;
    const { baseUrl } = graph.sources.compilerOptions(joinPath(dirname(path), 'src/index.ts'));
    const target = relativePath(baseUrl ?? dirname(path), index);
    const isDotted =
      baseUrl === undefined ||
      Object.values(paths)
        .flatMap(stringsIn)
        .some((other) => other.startsWith('./'));
    config.set(['compilerOptions', 'paths', library.importPath], [isDotted ? target : target.replace(/^\.\//, '')]);
  }
}

function addToWorkspaces(tree: Tree, root: string): void {
  const covers = (globs: string[]): boolean => globs.some((glob) => globMatcher(glob.replace(/^\.\/|\/$/g, ''))(root));
  const yaml = tree.read('pnpm-workspace.yaml', 'utf8');
  const list = yaml === null ? undefined : parseDocument(yaml).get('packages');
  if (yaml !== null && isSeq(list)) {
    const last = list.items.at(-1);
    if (covers(stringsIn(list.toJSON())) || !isScalar(last)) return;
    const [start, end] = last.range!;
    const quote = /['"]/.exec(yaml[start]!)?.[0] ?? '';
    const at = list.flow ? end : end + /^[^\r\n]*/.exec(yaml.slice(end))![0].length;
    const before = list.flow
      ? ', '
      : (yaml.includes('\r\n') ? '\r\n' : '\n') + yaml.slice(yaml.lastIndexOf('\n', start) + 1, start);
    return tree.write('pnpm-workspace.yaml', yaml.slice(0, at) + before + quote + root + quote + yaml.slice(at));
  }
  const manifest = new JsonFile(tree, 'package.json');
  const workspaces = manifest.get(['workspaces']);
  const [file, path] = workspaces
    ? [manifest, isRecord(workspaces) ? ['workspaces', 'packages'] : ['workspaces']]
    : [new JsonFile(tree, 'lerna.json'), ['packages']];
  const globs = stringsIn(file.get(path) ?? 'packages/*');
  if (!covers(globs)) file.update([...globs, root], path);
}

/** Gives the library what the moved code depends on, and its users the library, and takes away what is no longer used. */
export function updateDependencies(move: Move, links: ProjectLinks): void {
  const { tree, graph, plan, library } = move;
  const { project } = library;
  const dependencies = new Dependencies(tree, graph);
  const fieldFor = (files: { test: boolean }[]): 'dependencies' | 'devDependencies' =>
    files.every(({ test }) => test) ? 'devDependencies' : 'dependencies';
  for (const [used, needs] of groupBy(plan.selection.needs, ({ edge }): Project | string | undefined =>
    edge.federated ? undefined : (edge.toProject ?? edge.resolution.package),
  )) {
    if (typeof used === 'object') dependencies.add(project, used, fieldFor(needs.map(({ file }) => file)));
    else if (used) dependencies.copyPackage(project, needs[0]!.edge);
  }
  for (const [user, files] of groupBy(plan.users, (file) => file.project))
    if (user) dependencies.add(user, project, fieldFor(files));
  for (const [{ from }, redirect] of plan.redirects) {
    for (const { edge } of from.project && redirect.how === 'names' ? redirect.passed.values() : []) {
      if (edge.toProject) dependencies.add(from.project!, edge.toProject);
      else dependencies.copyPackage(from.project!, edge);
    }
  }
  for (const [from, to] of emptiedLinks(graph, links, plan.gone)) dependencies.remove(from, to);
}
