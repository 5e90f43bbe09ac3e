// single-spa: an import map names the microfrontends, and each offers one module, its entry file.
import {
  basename,
  type Graph,
  isRecord,
  joinPath,
  type Location,
  positionsIn,
  type Project,
  type Sources,
} from '@nx-strata/model';
import { normalName } from '../names';

const MAP_SCRIPT = /<script[^>]*\btype=["'][\w-]*importmap["'][^>]*>([^]*?)<\/script>/g;

export interface MapEntry {
  name: string;
  at: Location;
  project: Project;
}

/** The entries of the workspace's import maps that name one of its projects. */
export function importMapEntries(graph: Graph, paths: string[]): MapEntry[] {
  const { sources } = graph;
  const byName = new Map<string, Project>();
  for (const project of graph.projects.filter(({ type }) => type !== 'e2e')) {
    for (const name of [project.name, project.manifest?.name]) if (name) byName.set(normalName(name), project);
  }
  const projectOf = (name: string, url: string): Project | undefined => {
    // Deno's import maps lead to source, not to a deployed bundle.
    if (url.startsWith('.') || /\.tsx?$|\/$|^(?:npm|jsr):/.test(url)) return undefined;
    // A shared copy of react from a CDN is no project, even beside an app that is called react.
    if (/\/\/(?:cdn\.jsdelivr\.net|unpkg\.com|cdnjs\.cloudflare\.com|esm\.sh|ga\.jspm\.io)\//.test(url))
      return undefined;
    const unscoped = byName.get(normalName(basename(name)));
    const isPackage = ['dependencies', 'devDependencies'].some((field) => {
      const dependencies = sources.manifest('package.json')?.[field];
      return isRecord(dependencies) && name in dependencies;
    });
    return byName.get(normalName(name)) ?? (isPackage ? undefined : unscoped);
  };

  return paths.flatMap((file) => {
    const text = sources.read(file) ?? '';
    const positionOf = positionsIn(text);
    const maps = file.endsWith('.json')
      ? [{ map: text, start: 0 }]
      : [...text.matchAll(MAP_SCRIPT)].map(({ 0: map, index }) => ({ map, start: index }));
    // A template has conditions between its entries, so it is not JSON.
    return maps.flatMap(({ map, start }) =>
      [...map.matchAll(/"([^"\s]+)"\s*:\s*"([^"]*)"/g)].flatMap(({ 1: name, 2: url, index }) => {
        const project = projectOf(name!, url!);
        return project ? [{ name: name!, project, at: { file, ...positionOf(start + index) } }] : [];
      }),
    );
  });
}

/** The file that a single-spa project builds, by the conventions of its generators. */
export function entryOf(sources: Sources, project: Project, name: string): string | undefined {
  const { root, sourceRoot = joinPath(root, 'src'), manifest, targets } = project;
  const main = targets['build']?.options?.['main'];
  const stems = [name.replace(/^@/, '').replace('/', '-'), 'main.single-spa', 'spa', basename(name), 'main', 'index'];
  const paths = [
    ...(typeof main === 'string' ? [main] : []),
    ...stems.map((stem) => joinPath(sourceRoot, stem)),
    ...(manifest?.main ? [joinPath(root, manifest.main)] : []),
  ];
  return paths.map((path) => sources.sourceAt(path)).find(Boolean);
}
