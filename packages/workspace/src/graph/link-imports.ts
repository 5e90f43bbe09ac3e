import {
  dirname,
  type EdgeKind,
  type Graph,
  type Import,
  type ImportForm,
  isDeclarationPath,
  isInside,
  isRelative,
  joinPath,
  type Project,
  type Resolution,
  type SourceFile,
} from '@nx-strata/model';
import type { FileFacts, ImportFact } from '@nx-strata/source';
import type { Resolver } from '../resolve/resolver';
import { elisionJudge } from './elision';
import { selectFiles } from './selections';

const ERASABLE = new Set<ImportForm>(['import', 'export', 'import-equals']);

class LinkedImport implements Import {
  readonly specifier: string;
  readonly form: ImportForm;
  readonly line: number;
  readonly column: number;
  readonly start: number;
  readonly end: number;
  target: SourceFile | null = null;
  toProject: Project | undefined = undefined;
  federated = false;

  constructor(
    readonly from: SourceFile,
    fact: ImportFact,
    public resolution: Resolution,
    public written: EdgeKind,
    /** Present until `kind` is first read, for an import that the compiler may erase. */
    private isErased?: (edge: Import) => boolean,
  ) {
    this.specifier = fact[0];
    this.form = fact[1];
    this.line = fact[3];
    this.column = fact[4];
    this.start = fact[5];
    this.end = fact[6];
  }

  #erased = false;

  get kind(): EdgeKind {
    if (this.isErased) this.#erased = this.isErased(this);
    this.isErased = undefined;
    return this.#erased ? 'type' : this.written;
  }
}

/** Turns each file's import facts into edges. */
export function linkImports(graph: Graph, resolver: Resolver, factsOf: (file: SourceFile) => FileFacts): void {
  const isErased = elisionJudge(graph);
  const isDeclaration = graph.files.map(({ path }) => isDeclarationPath(path));
  const link = (
    file: SourceFile,
    fact: ImportFact,
    resolution: Resolution,
    written: EdgeKind,
    traits: Traits,
  ): void => {
    const target = (resolution.path && !traits.asData && graph.file(resolution.path)) || null;
    // A declaration file with no JavaScript beside it has nothing to load.
    const kind = target && isDeclaration[target.index] ? 'type' : written;
    const erasable = traits.typescript && kind === 'runtime' && ERASABLE.has(fact[1]);
    const edge = new LinkedImport(file, fact, resolution, kind, erasable ? isErased : undefined);
    const place = resolution.path ?? resolution.unresolved;
    const project = target ? target.project : place ? graph.projectAt(place) : undefined;
    edge.target = target;
    if (project && (project === file.project || !isSharedTooling(project, place!))) edge.toProject = project;
    file.imports.push(edge);
  };

  for (const file of graph.files) {
    const { imports, typescript = false } = factsOf(file);
    if (imports.length === 0) continue;
    const folder = dirname(file.path);
    const scope = resolver.scopeOf(file.path);
    const usual: Traits = { typescript, asData: false };
    // By index: destructuring an array is slow until the optimiser has had its turn.
    for (const fact of imports) {
      const form = fact[1];
      const kind = fact[2];
      if (form === 'glob') {
        for (const { path } of selectFiles(graph, file, fact[7]!))
          link(file, fact, { path, route: 'relative' }, kind, usual);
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
      const traits = role === 'data' ? { typescript, asData: true } : usual;
      link(file, fact, resolution, role === 'worker' && kind !== 'type' ? 'worker' : kind, traits);
    }
  }
}

interface Traits {
  /** The importer is TypeScript. */
  typescript: boolean;
  /** The file is taken as text or as a URL, so it does not load. */
  asData: boolean;
}

function preferDeclarations(graph: Graph, resolution: Resolution): Resolution {
  const path = resolution.path?.endsWith('js') && resolution.path.replace(/\.([cm]?)js$/, '.d.$1ts');
  return path && graph.file(path) ? { ...resolution, path } : resolution;
}

/**
 * A project at the root owns the workspace's lint and test presets too, which every project imports.
 * That is no dependency on it, and Nx does not count it as one either.
 */
function isSharedTooling({ root, sourceRoot }: Project, path: string): boolean {
  if (root !== '.') return false;
  return sourceRoot && sourceRoot !== '.' ? !isInside(path, sourceRoot) : !/^(?:src|app|lib|source)\//.test(path);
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
