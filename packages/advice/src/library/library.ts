import {
  basename,
  didYouMean,
  dirname,
  type Graph,
  isInside,
  joinPath,
  type Layer,
  matchProjects,
  memoize,
  memoizeWeakly,
  pathMatcher,
  pathsInside,
  type Project,
  type Stack,
  type Workspace,
} from '@nx-strata/model';
import type { MovePlan } from '../move/plan';
import { Obstacle } from '../move/selection';
import { type Conventions, conventionsOf } from './conventions';
import { mayImport, suffices } from './legality';
import { withConstraintTags } from './tags';

export interface LibraryOptions {
  name: string;
  directory?: string;
  importPath?: string;
  tags?: string[];
  layer?: string;
}

/** A library that is yet to be made. */
export interface Library {
  /** Without a scope. */
  name: string;
  importPath: string;
  project: Project;
  conventions: Conventions;
  /** Its layer in the stack that was asked for, or else in the first that has it. */
  layer?: string;
  /** The layers that will hold it only once the config names it. */
  enlisted: Map<Stack, Layer>;
  /** Whether its tags satisfy the workspace's `depConstraints`. */
  fitsConstraints: boolean;
}

interface Draft {
  name: string;
  directory?: string;
  tags: string[];
}

/**
 * Settles a library's folder, import path, tags and layers: the lowest that can hold the moved code.
 * With `mayRename`, the name may change to fit a layer's pattern. Throws an `Obstacle` for what cannot be.
 */
export function placeLibrary(
  workspace: Workspace,
  options: LibraryOptions,
  plan?: MovePlan,
  mayRename = false,
): Library {
  const { graph } = workspace;
  const conventions = conventionsOf(graph);
  const isScoped = options.name.startsWith('@');
  const given = options.directory ?? (!isScoped && options.name.includes('/') ? options.name : undefined);
  const importPathOf = (name: string): string =>
    options.importPath ?? (isScoped ? options.name : conventions.scope + name);
  const projectOf = ({ name, directory, tags }: Draft): Project => {
    // libs/shared/money, and not libs/shared/shared-money.
    const root = directory ?? joinPath(conventions.folder, name.replace(`${basename(conventions.folder)}-`, ''));
    const configFile = joinPath(root, conventions.packages ? 'package.json' : 'project.json');
    const projectName = conventions.namedAsPackages ? importPathOf(name) : name;
    return {
      name: projectName,
      root,
      sourceRoot: `${root}/src`,
      type: 'library',
      tags,
      targets: {},
      implicitDependencies: [],
      configFile,
    };
  };
  let draft: Draft = {
    name: basename(options.name),
    directory: given && joinPath('.', given),
    tags: options.tags ?? [],
  };

  const stacks = workspace.layering.filter(({ within }) => !within);
  const names = stacks.flatMap(({ layers }) => layers.map(({ name }) => name));
  if (options.layer && !names.includes(options.layer)) {
    const hint = didYouMean(options.layer, names) || (names.length > 0 ? ` Its layers are ${names.join(', ')}` : '');
    throw new Obstacle(`${workspace.config.file} has no layer "${options.layer}"${hint && `.${hint}`}`);
  }
  const chosen = new Map<Stack, Layer>();
  const enlisted = new Map<Stack, Layer>();
  const layersOf = (stack: Stack, other: Draft): Layer[] => layersHolding(stack, projectOf(other), graph.projects);
  const keepsLayers = (other: Draft): boolean =>
    stacks.every((stack) => {
      const [held, second] = layersOf(stack, other);
      return !second && (!chosen.has(stack) || held === (enlisted.has(stack) ? undefined : chosen.get(stack)));
    });
  for (const stack of stacks) {
    const [current] = layersOf(stack, draft);
    const layer =
      stack.layers.find(({ name }) => name === options.layer) ??
      (current && !mayRename ? current : undefined) ??
      (plan && lowestFor(stack, plan));
    if (!layer) continue;
    chosen.set(stack, layer);
    const isFree = (other: Draft): boolean =>
      !graph.projects.some(({ root }) => root !== '.' && isInside(projectOf(other).root, root));
    const fitting = [draft, ...draftsFor(layer, draft, mayRename)].find((other) => keepsLayers(other) && isFree(other));
    if (fitting) draft = fitting;
    else if (current || (layer.files && layer.projects)) {
      throw new Obstacle(
        `with this name, folder and tags it ${current ? `is in layer "${current.name}" and ` : ''}cannot be in layer "${layer.name}"`,
      );
    } else enlisted.set(stack, layer);
  }
  const { tags, fits } = plan
    ? withConstraintTags(workspace, plan, draft.tags, (other) => keepsLayers({ ...draft, tags: other }))
    : { tags: draft.tags, fits: true };
  if (!keepsLayers(draft)) throw new Obstacle('with this name, folder and tags it would be in two layers at once');
  const layer = options.layer ?? [...chosen.values()][0]?.name;
  const project = projectOf({ ...draft, tags });
  return {
    name: draft.name,
    importPath: importPathOf(draft.name),
    project,
    conventions,
    layer,
    enlisted,
    fitsConstraints: fits,
  };
}

/** A layer of styles or images is passed over, if one that holds code will do. */
function lowestFor(stack: Stack, plan: MovePlan): Layer | undefined {
  const fitting = stack.layers.filter((layer) => !(layer.files && layer.projects) && suffices(stack, layer, plan));
  const users = [...plan.users].filter(({ test }) => !test).map(({ index }) => stack.byFile[index]);
  const code = fitting.find((layer) => layersWithCode(plan.selection.symbols.graph)(stack).has(layer));
  return code && users.every((user) => mayImport(user, code, true)) ? code : fitting[0];
}

const layersWithCode = memoizeWeakly(({ files }: Graph) => {
  const code = files.filter(({ hints, path, project }) => hints.moduleSyntax && dirname(path) !== project?.root);
  return memoize((stack: Stack) => new Set(code.map(({ index }) => stack.byFile[index])));
});

/** More than one is an error in the config. */
function layersHolding({ layers }: Stack, project: Project, others: Project[]): Layer[] {
  const all = [...others, project];
  const selected = layers.filter((layer) => !layer.projects || matchProjects(layer.projects, all).includes(project));
  const byFiles = selected.filter(({ files }) => files && pathMatcher(files)(`${project.root}/src/index.ts`));
  return byFiles.length > 0 ? byFiles : selected.filter(({ files }) => !files);
}

/** The changes to a library that one of a layer's patterns asks for. */
function draftsFor({ projects = [], files = [] }: Layer, draft: Draft, mayRename: boolean): Draft[] {
  const subject = draft.name.replace(/^shared-/, '');
  return [...projects, ...files].flatMap((pattern): Draft[] => {
    const [, label, value = ''] = /^(?:(tag|name|directory):)?(.*)$/.exec(pattern)!;
    if (/^!|[{[(]/.test(value)) return [];
    if (label === 'tag') return [{ ...draft, tags: [...new Set([...draft.tags, value.replace(/\*+/, 'shared')])] }];
    if (!value.includes('*')) return [];
    if (!value.includes('/') || value.startsWith('@'))
      return mayRename ? [{ ...draft, name: basename(value).replace(/\*+/, subject) }] : [];
    const folder = value.replace(/(?<=\*.*?)(?:\/src)?(?:\/\*\*)?(?:\/\*\.\w+)?$/, '');
    const directory = folder.replace(
      /\*+/,
      basename(folder).startsWith('*') && dirname(folder) !== '.' && folder.endsWith('*') ? draft.name : subject,
    );
    return draft.directory || directory.includes('*') ? [] : [{ ...draft, directory }];
  });
}

/** Why the library cannot have its name or its folder, if it cannot. */
export function clashOf({ graph }: Workspace, { name, importPath, project }: Library): string | undefined {
  const { root } = project;
  if (!/^[a-zA-Z\d][\w.-]*$/.test(name)) return `"${name}" is no name for a library. Use letters, digits and dashes`;
  if (!/^(?:[@~#][\w.-]*\/)?\w[\w./-]*$/.test(importPath)) return `"${importPath}" is no path to import a library by`;
  if (root === '.' || !isInside(root, '.') || /^(?:\/|\w:)/.test(root))
    return `${root} is not a folder inside the workspace`;
  if (graph.sources.has(root) || pathsInside(graph.sources.paths, root).length > 0) return `${root} exists already`;
  const host = graph.projectAt(root);
  if (host && isInside(root, joinPath(host.root, 'src'))) return `${root} lies among the sources of ${host.name}`;
  if (graph.projects.some((other) => other.name === project.name))
    return `there is a project named ${project.name} already`;
  const { dependencies, devDependencies } = graph.sources.manifest('package.json') ?? {};
  const isTaken =
    graph.sources.resolve(importPath, 'index.ts').path ||
    [dependencies, devDependencies, graph.sources.aliases('index.ts')].some(
      (names) => names && Object.hasOwn(names, importPath),
    );
  return isTaken || graph.sources.packages.has(importPath)
    ? `"${importPath}" is imported from elsewhere already`
    : undefined;
}
