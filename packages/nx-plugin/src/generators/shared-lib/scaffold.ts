// A library of our own making, modelled on one that the workspace has.
import type { Library, MovePlan } from '@nx-strata/advice';
import { below, type Graph, isInside, isRecord, joinPath, type Project } from '@nx-strata/model';
import type { Tree } from '@nx/devkit';
import { relativePath } from '../../edits/dependencies';
import { type Json, JsonFile } from '../../edits/json-file';

export interface Scaffolding {
  tree: Tree;
  graph: Graph;
  library: Library;
  plan?: MovePlan;
  /** The library's entry file. */
  index: string;
  /** The library to take after, if there is one with the usual layout. */
  model?: Project;
}

export const TEST_GLOBS = ['src/**/*.spec.*', 'src/**/*.test.*', 'src/**/*.stories.*'];

export function rootTsconfig(tree: Tree): string | undefined {
  return ['tsconfig.base.json', 'tsconfig.json', 'jsconfig.json'].find((path) => tree.exists(path));
}

/** The project that code moves from, if it is a library, and otherwise the library nearest to the new one. */
export function modelFor(graph: Graph, { project, conventions }: Library, plan?: MovePlan): Project | undefined {
  const sources = [...(plan?.selection.parts.keys() ?? [])].flatMap((file) => file.project ?? []);
  const neighbours = graph.projects.filter(({ root }) => isInside(root, project.root.split('/')[0]!));
  return [...sources, ...neighbours, ...graph.projects].find(
    ({ type, root, manifest }) =>
      type === 'library' &&
      root !== '.' &&
      !!graph.sources.sourceAt(`${root}/src/index`) &&
      (conventions.paths || !!manifest),
  );
}

export function writeScaffold(scaffolding: Scaffolding): void {
  const { tree, library, model, plan } = scaffolding;
  const { name, root, sourceRoot, tags } = library.project;
  const write = (file: string, value: Json): void => new JsonFile(tree, joinPath(root, file)).set([], value);
  const hasTests = [...(plan?.selection.whole ?? [])].some(({ test }) => test);
  const source = [...(plan?.selection.whole ?? [])].find(({ test }) => test)?.project;
  const hasProjectJson = !library.conventions.packages || (!!model && tree.exists(`${model.root}/project.json`));
  if (hasProjectJson) {
    const test =
      source?.targets['test'] &&
      tree.exists(`${source.root}/project.json`) &&
      new JsonFile(tree, `${source.root}/project.json`).get(['targets', 'test']);
    const $schema = relativePath(root, 'node_modules/nx/schemas/project-schema.json');
    write('project.json', {
      name,
      $schema,
      projectType: 'library',
      sourceRoot,
      tags,
      targets: test ? { test: relocated(test, source, root) } : undefined,
    });
  }
  if (library.conventions.packages) {
    const nx = { name: name === library.importPath ? undefined : name, tags: tags.length > 0 ? tags : undefined };
    write('package.json', {
      ...manifestFor(scaffolding),
      nx: hasProjectJson || !(nx.name ?? nx.tags) ? undefined : nx,
    });
  }

  const hasModel = !!model && tree.exists(`${model.root}/tsconfig.json`);
  const copied = [
    'tsconfig.json',
    'tsconfig.lib.json',
    'tsconfig.build.json',
    ...(hasTests ? ['tsconfig.spec.json'] : []),
  ];
  const files = hasModel ? copied.filter((file) => tree.exists(`${model.root}/${file}`)) : [];
  for (const file of files)
    write(file, tsconfigFrom(new JsonFile(tree, `${model!.root}/${file}`).record(), model!, root, files));
  if (!hasModel && !scaffolding.index.endsWith('.js')) write('tsconfig.json', plainTsconfig(scaffolding));
}

export function manifestFor({ graph, library, model, index }: Scaffolding): Json {
  const like = model?.manifest;
  const source = `./${below(library.project.root, index)}`;
  const { main, module, types, typings, exports } = like ?? {};
  const own =
    isRecord(exports) && '.' in exports ? { '.': exports['.'], './package.json': exports['./package.json'] } : exports;
  const entries = { main, module, types, typings, exports: own };
  // The model's entries hold for the new library only if they are all plain indexes, built by `tsc` if at all.
  const paths = JSON.stringify(entries).match(/[^"]+\.[cm]?[jt]sx?(?=")/g) ?? [];
  const isPlain = paths.length > 0 && paths.every((path) => /(?:^|\/)index(?:\.d)?\.[jt]sx?$/.test(path));
  const scripts = Object.entries(isRecord(like?.['scripts']) ? like['scripts'] : {}).filter(([, command]) =>
    /^tsc\b[^&|;]*$/.test(String(command)),
  );
  const hasOtherBuild =
    isRecord(like?.['scripts']) && 'build' in like['scripts'] && !scripts.some(([name]) => name === 'build');
  const fitted = JSON.parse(JSON.stringify(entries).replace(/(?:\.\/)?src\/index\.[jt]sx?/g, () => source)) as Json;
  return {
    name: library.importPath,
    version: like?.version ?? '0.0.1',
    private: like && !like['private'] ? undefined : true,
    type: like ? like.type : graph.sources.manifest('package.json')?.type,
    ...(isPlain && !hasOtherBuild
      ? fitted
      : {
          main: source,
          types: source.endsWith('.ts') ? source : undefined,
          exports: { '.': source, './package.json': './package.json' },
        }),
    scripts: scripts.length > 0 ? Object.fromEntries(scripts) : undefined,
  };
}

function plainTsconfig({ tree, library }: Scaffolding): Json {
  const base = rootTsconfig(tree);
  const isSolution = tree.exists('tsconfig.json') && !!new JsonFile(tree, 'tsconfig.json').get(['references']);
  return {
    extends: base && relativePath(library.project.root, base),
    compilerOptions: isSolution
      ? { composite: true, rootDir: 'src', outDir: 'dist', tsBuildInfoFile: 'dist/tsconfig.tsbuildinfo' }
      : undefined,
    include: ['src'],
    exclude: TEST_GLOBS,
  };
}

function tsconfigFrom(config: Json, model: Project, root: string, siblings: string[]): Json {
  const { references, files, ...rest } = relocated(config, model, root) as Json;
  if (isRecord(rest['compilerOptions'])) delete rest['compilerOptions']['paths'];
  const isSibling = (entry: unknown): boolean =>
    isRecord(entry) && siblings.includes(joinPath('.', String(entry['path'])));
  const own = Array.isArray(references) ? references.filter(isSibling) : [];
  const listsFiles = Array.isArray(files) && files.length > 0;
  return {
    ...rest,
    ...(listsFiles ? { include: rest['include'] ?? ['src'] } : { files }),
    references: own.length > 0 ? own : undefined,
  };
}

/** A config's value with its paths as the new library has to write them. */
function relocated(value: unknown, model: Project, root: string): unknown {
  if (Array.isArray(value)) return value.map((item) => relocated(item, model, root));
  if (isRecord(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, relocated(item, model, root)]));
  return typeof value === 'string' ? relocatedPath(value, model, root) : value;
}

function relocatedPath(text: string, model: Project, root: string): string {
  const swap = (path: string): string => `/${path}/`.replace(`/${model.root}/`, () => `/${root}/`).slice(1, -1);
  return /^\.\.(?:\/|$)/.test(text) ? relativePath(root, swap(joinPath(model.root, text))) : swap(text);
}

/** Tests that move take their runner's config along, unless the library has one. */
export function copyTestConfig({ tree, library, plan }: Scaffolding): void {
  const { root, name } = library.project;
  const source = [...(plan?.selection.whole ?? [])].find(({ test }) => test)?.project;
  if (!source || tree.children(root).some((file) => /^(?:jest|vite|vitest)\.config\./.test(file))) return;
  for (const file of tree.children(source.root)) {
    const text =
      /^(?:jest|vitest)\.config\.|^\.spec\.swcrc$/.test(file) && tree.read(joinPath(source.root, file), 'utf8');
    if (!text || source.root === '.') continue;
    const fitted = text.replace(/(?<=(['"]))[\w@./-]+(?=\1)/g, (value) =>
      value === source.name ? name : relocatedPath(value, source, root),
    );
    tree.write(joinPath(root, file), fitted);
    for (const [, setup = ''] of text.matchAll(/['"](?:<rootDir>\/|\.\/)?(src\/test-setup\.[jt]s)['"]/g)) {
      const content = tree.read(joinPath(source.root, setup));
      if (content) tree.write(joinPath(root, setup), content);
    }
  }
}
