import {
  dirname,
  type EdgeKind,
  type Graph,
  type ImportForm,
  isDeclarationPath,
  isRelative,
  isRootTooling,
  joinPath,
  memoize,
  type Resolution,
  type SourceFile,
} from '@nx-strata/model';
import type { FileFacts, ImportFact } from '@nx-strata/source';
import type { Resolver } from '../resolve/resolver';
import { elisionJudge } from './elision';
import { type Destination, LinkedImport } from './linked-import';
import { selectFiles } from './selections';

const ERASABLE = new Set<ImportForm>(['import', 'export', 'import-equals']);

/** Turns each file's import facts into edges. */
export function linkImports(graph: Graph, resolver: Resolver, factsOf: (file: SourceFile) => FileFacts): void {
  const isErased = elisionJudge(graph);
  /** With `asData` the file is taken as text or as a URL, so it does not load. */
  const destinationOf = (resolution: Resolution, asData = false): Destination => {
    const target = (resolution.path && !asData && graph.file(resolution.path)) || null;
    const place = resolution.path ?? resolution.unresolved;
    const project = target ? target.project : place ? graph.projectAt(place) : undefined;
    const isTooling = !!project && isRootTooling(project, place!);
    return { resolution, target, project, isTooling, isDeclaration: !!target && isDeclarationPath(target.path) };
  };
  const shared = memoize((resolution: Resolution) => destinationOf(resolution));

  const link = (file: SourceFile, fact: ImportFact, to: Destination, written: EdgeKind, typescript?: true): void => {
    const edge = new LinkedImport(file, fact, to, to.isDeclaration ? 'type' : written);
    if (typescript && edge.written === 'runtime' && ERASABLE.has(edge.form)) edge.erased = isErased;
    if (to.isTooling && to.project !== file.project) edge.toProject = undefined;
    file.imports.push(edge);
  };

  let folder = '';
  graph.files.forEach((file) => {
    const { imports, typescript } = factsOf(file);
    if (imports.length === 0) return;
    // Neighbours share one string, which is then hashed once.
    if (dirname(file.path) !== folder) folder = dirname(file.path);
    const scope = resolver.scopeOf(file.path, folder);
    // By index: an iterator, and destructuring an array, are slow until the optimiser has had its turn.
    for (let at = 0; at < imports.length; at++) {
      const fact = imports[at]!;
      const form = fact[1];
      const kind = fact[2];
      if (form === 'glob') {
        for (const { path } of selectFiles(graph, file, fact[7]!))
          link(file, fact, destinationOf({ path, route: 'relative' }), kind, typescript);
        continue;
      }
      const { request, role } = splitRequest(fact[0]);
      // A URL needs no `./` to be relative.
      const sibling = form === 'worker' && !isRelative(request) && graph.sources.sourceAt(joinPath(folder, request));
      const isRequire = form === 'require' || form === 'import-equals';
      let resolution = resolver.resolve(sibling ? `./${request}` : request, folder, scope, isRequire);
      if (kind === 'type') resolution = preferDeclarations(graph, resolution);
      // A stub that passes on its own build output is not the source of that output.
      if (resolution.path === file.path && /\/(?:dist|build|lib|out)\//.test(request)) resolution = {};
      const to = role === 'data' ? destinationOf(resolution, true) : shared(resolution);
      link(file, fact, to, role === 'worker' && kind !== 'type' ? 'worker' : kind, typescript);
    }
  });
}

function preferDeclarations(graph: Graph, resolution: Resolution): Resolution {
  const path = resolution.path?.endsWith('js') && resolution.path.replace(/\.([cm]?)js$/, '.d.$1ts');
  return path && graph.file(path) ? { ...resolution, path } : resolution;
}

/** Takes off webpack's `loader!` and Vite's `?query`, which can make the file a worker or mere data. */
export function splitRequest(specifier: string): { request: string; role?: 'worker' | 'data' } {
  if (!specifier.includes('?') && !specifier.includes('!')) return { request: specifier };
  // A file's own name may hold a `!`.
  const bang = isRelative(specifier) ? specifier.lastIndexOf('!.') : specifier.lastIndexOf('!');
  const [request = '', query = ''] = specifier.slice(bang + 1).split('?');
  const extras = `${specifier.slice(0, bang + 1)}&${query}`;
  if (/worker/.test(extras)) return { request, role: 'worker' };
  return /\b(?:raw|url|file|text|source)\b/.test(extras) ? { request, role: 'data' } : { request };
}
