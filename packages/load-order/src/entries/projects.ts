// The entry points that projects and packages declare, or have by convention.
import {
  below,
  dirname,
  type Graph,
  isRecord,
  joinPath,
  type PackageManifest,
  type Project,
  type SourceFile,
  stringsIn,
} from '@nx-strata/model';
import { entryFiles } from './bundlers';

const MAIN_OPTIONS = ['main', 'browser', 'server', 'entry', 'entryFile', 'entryPoints', 'additionalEntryPoints', 'ssr'];
const NEXT_ROUTE = /^(?:src\/)?(?:pages\/.+|app\/(?:.+\/)?(?:page|layout|route)|middleware)\.[jt]sx?$/;

/** Looking for files by convention is dear, so it is done only in the projects that `matter`. */
export function projectEntries(graph: Graph, matter: ReadonlySet<Project | undefined>): SourceFile[] {
  const manifests = new Set([graph.sources.manifest('package.json'), ...graph.sources.packages.values()]);
  for (const { manifest } of graph.projects) manifests.add(manifest);
  const matters = (manifest?: PackageManifest): manifest is PackageManifest =>
    manifest !== undefined && (manifest.file === 'package.json' || matter.has(graph.projectAt(manifest.file)));
  return [
    ...graph.projects.flatMap((project) => targetEntries(graph, project)),
    ...graph.projects.flatMap((project) => (matter.has(project) ? conventionalEntries(graph, project) : [])),
    ...[...manifests].filter(matters).flatMap((manifest) => packageEntries(graph, manifest)),
    ...(matter.has(undefined) ? rootEntries(graph) : []),
    ...aliasEntries(graph),
    ...angularEntries(graph),
  ];
}

function targetEntries(graph: Graph, { targets, root }: Project): SourceFile[] {
  const values: unknown[] = [];
  for (const { options, configurations } of Object.values(targets)) {
    for (const settings of [options, ...Object.values(configurations ?? {})])
      if (settings) MAIN_OPTIONS.forEach((key) => settings[key] && values.push(settings[key]));
  }
  return values
    .flat()
    .flatMap((value) => stringsIn(isRecord(value) ? (value['entryPath'] ?? value['entry']) : value))
    .map((path) => path.replace('{projectRoot}', root).replace('{workspaceRoot}/', ''))
    .filter((path) => /[./]/.test(path))
    .flatMap((path) => entryFiles(graph, path, ['.', root]));
}

function conventionalEntries(graph: Graph, project: Project): SourceFile[] {
  const { root, sourceRoot = root, type } = project;
  const folders = [sourceRoot, joinPath(root, 'src')];
  const first = (...names: string[]): SourceFile[] =>
    names.map((name) => entryFiles(graph, name, folders)).find((files) => files.length > 0) ?? [];
  if (type === 'e2e') return [];
  const page = entryFiles(graph, 'index.html', [root]);
  if (type === 'library') return [...page, ...first('index', 'public-api', 'public_api', 'main')];
  const isNext = ['js', 'mjs', 'ts'].some((extension) => graph.sources.has(joinPath(root, `next.config.${extension}`)));
  const routes = isNext
    ? graph.files.filter((file) => file.project === project && NEXT_ROUTE.test(below(root, file.path)))
    : [];
  // A `main` that a target names replaces the usual one.
  const main = targetEntries(graph, project).length > 0 ? [] : first('main', 'index');
  return [...page, ...routes, ...main];
}

/** A repository with no projects is an application or a library itself. */
function rootEntries(graph: Graph): SourceFile[] {
  return ['index.html', 'src/main', 'src/index'].flatMap((path) => entryFiles(graph, path, ['.']));
}

function packageEntries(graph: Graph, manifest: PackageManifest): SourceFile[] {
  const leaves = (value: unknown): string[] =>
    typeof value === 'object' && value !== null ? Object.values(value).flatMap(leaves) : stringsIn(value);
  const { source, module, main, exports, bin } = manifest;
  const folder = dirname(manifest.file);
  // A pattern such as `./*` offers every file, which says nothing about which of them are loaded first.
  const paths = leaves([exports ?? [source, module, main], bin]).filter((path) => !path.includes('*'));
  const byName = manifest.name && graph.sources.packages.get(manifest.name) === manifest;
  const resolved = byName && graph.file(graph.sources.resolve(manifest.name!, manifest.file).path ?? '');
  return [...paths.flatMap((path) => entryFiles(graph, path, [folder])), ...(resolved ? [resolved] : [])];
}

/** What the root tsconfig's `paths` offer of each library. */
function aliasEntries(graph: Graph): SourceFile[] {
  return Object.entries(graph.sources.aliases('index.ts'))
    .flatMap(([alias, [target]]) => (target && !alias.includes('*') ? entryFiles(graph, target, ['.']) : []))
    .filter(({ project }) => project?.type === 'library');
}

function angularEntries(graph: Graph): SourceFile[] {
  return graph.sources.paths
    .filter((path) => path.endsWith('/ng-package.json'))
    .flatMap((path) => {
      const written = /"entryFile"\s*:\s*"([^"]+)"/.exec(graph.sources.read(path) ?? '')?.[1];
      return entryFiles(graph, written ?? 'src/public_api.ts', [dirname(path)]);
    });
}
