// A library from `@nx/js:library`.
import { isRecord, joinPath } from '@nx-strata/model';
import { parseJson } from '@nx-strata/source';
import { type GeneratorCallback, readNxJson, type Tree } from '@nx/devkit';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type Json, JsonFile } from '../../edits/json-file';
import { manifestFor, type Scaffolding } from './scaffold';

type LibraryGenerator = (tree: Tree, options: Json) => Promise<GeneratorCallback>;

/** The files that Nx's generator writes anew, and so strips of their comments and layout. */
const REWRITTEN = ['nx.json', 'package.json', 'tsconfig.base.json', 'tsconfig.json'];

function installed(tree: Tree, name: string): boolean {
  try {
    return !!createRequire(join(tree.root, 'package.json')).resolve(`${name}/package.json`);
  } catch {
    return false;
  }
}

/** Undefined where `@nx/js` is not installed, and nothing is written. */
export async function writeNxScaffold(scaffolding: Scaffolding): Promise<GeneratorCallback | undefined> {
  const { tree, library, index } = scaffolding;
  if (!installed(tree, '@nx/js')) return undefined;
  const { libraryGenerator } = createRequire(join(tree.root, 'package.json'))('@nx/js') as {
    libraryGenerator: LibraryGenerator;
  };
  const { name, root, tags } = library.project;
  const originals = REWRITTEN.flatMap((path) => (tree.exists(path) ? [{ path, text: tree.read(path, 'utf8')! }] : []));
  const finish = await libraryGenerator(tree, {
    strict: true,
    testEnvironment: 'node',
    minimal: true,
    ...inferredOptions(scaffolding),
    ...workspaceDefaults(tree),
    name,
    directory: root,
    importPath: library.importPath,
    tags: tags.join(',') || undefined,
    js: index.endsWith('.js'),
    skipFormat: true,
    skipTsConfig: !library.conventions.paths,
  });
  for (const { path, text } of originals) {
    const { value } = parseJson(tree.read(path, 'utf8')!);
    tree.write(path, text);
    new JsonFile(tree, path).update(value);
  }
  // Nx makes a package only where the workspace has project references too.
  const manifest = new JsonFile(tree, joinPath(root, 'package.json'));
  if (library.conventions.packages && !tree.exists(manifest.path)) manifest.set([], manifestFor(scaffolding));
  const samples = joinPath(root, 'src/lib');
  if (scaffolding.plan) for (const file of tree.children(samples)) tree.delete(joinPath(samples, file));
  return finish;
}

function workspaceDefaults(tree: Tree): Json {
  const defaults: Json = readNxJson(tree)?.generators ?? {};
  const nested = isRecord(defaults['@nx/js']) ? defaults['@nx/js']['library'] : undefined;
  return Object.assign({}, ...[nested, defaults['@nx/js:library']].filter(isRecord)) as Json;
}

/** Answers to what Nx would ask, from what the workspace uses already. */
function inferredOptions({ tree, graph, model, plan }: Scaffolding): Json {
  const sources = [...(plan?.selection.parts.keys() ?? [])].flatMap(({ project }) => project ?? []);
  const roots = [...sources, ...(model ? [model] : [])].map(({ root }) => root);
  const has = (pattern: RegExp, folders: string[]): boolean =>
    folders.some((folder) => tree.children(folder).some((file) => pattern.test(file)));
  const runners = [
    has(/^jest\.config\./, roots) && installed(tree, '@nx/jest') && 'jest',
    has(/^vite(?:st)?\.config\./, roots) &&
      installed(tree, 'vitest') &&
      (installed(tree, '@nx/vitest') || installed(tree, '@nx/vite')) &&
      'vitest',
  ];
  // A library that is built can depend only on others that are.
  const users = [...(plan?.users ?? [])].flatMap(({ project }) => project ?? []);
  const isBuilt = [...users, ...(model ? [model] : [])].some(
    ({ type, targets, manifest }) =>
      type === 'library' &&
      ('build' in targets || /\bdist\//.test(JSON.stringify([manifest?.main, manifest?.exports]))),
  );
  return {
    bundler: isBuilt ? 'tsc' : 'none',
    linter: has(/^eslint\.config\.|^\.eslintrc/, ['.']) && installed(tree, '@nx/eslint') ? 'eslint' : 'none',
    unitTestRunner: runners.find(Boolean) ?? 'none',
    formatter: 'none',
    useProjectJson:
      graph.projects.length > 0 && graph.projects.every(({ configFile }) => configFile.endsWith('project.json'))
        ? true
        : undefined,
  };
}
