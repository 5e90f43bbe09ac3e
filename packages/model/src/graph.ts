import type { Federation } from './federation';
import type { Location } from './positions';
import type { PackageManifest, Sources } from './sources';

/** `type` means that the compiler erases the import. */
export type EdgeKind = 'runtime' | 'lazy' | 'worker' | 'type';

/** The syntax that an import is written in. */
export type ImportForm =
  | 'import'
  | 'side-effect'
  | 'export'
  | 'export-all'
  | 'import-equals'
  | 'require'
  | 'dynamic'
  /** `import('x').T` in a type or in JSDoc, `declare module 'x'`, and `/// <reference path>`. */
  | 'type-query'
  | 'worker'
  /** One match of `import.meta.glob` or `require.context`. */
  | 'glob'
  | 'script-src'
  /** A call that loads a remote module. */
  | 'loader';

/** The mechanism that led from a specifier to the workspace. */
export type Route =
  | 'relative'
  /** `paths` of the root tsconfig, the only ones that Nx reads. */
  | 'root-paths'
  | 'local-paths'
  | 'base-url'
  | 'package'
  /** A workspace package's subpath that its `exports` does not offer. */
  | 'unexported'
  | 'package-imports'
  | 'federation';

export interface Target {
  executor?: string;
  command?: string;
  options?: Record<string, unknown>;
  configurations?: Record<string, Record<string, unknown>>;
}

export interface Project {
  name: string;
  /** `.` for a project at the workspace root. */
  root: string;
  sourceRoot?: string;
  type: 'application' | 'library' | 'e2e';
  tags: string[];
  targets: Record<string, Target>;
  implicitDependencies: string[];
  /** The file that defines the project. */
  configFile: string;
  manifest?: PackageManifest;
}

export interface SourceFile {
  /** The position in `Graph.files`. */
  index: number;
  path: string;
  project?: Project;
  test: boolean;
  /** In source order. */
  imports: Import[];
  hints: FileHints;
}

/** What the first pass noticed, so that later stages can skip most files without reading them. */
export interface FileHints {
  /** It has `import` or `export` syntax. */
  moduleSyntax?: true;
  /** It may have decorators, and names a class in an annotation above that class's declaration. */
  laterClass?: true;
  /** Its text holds `strata-ignore`. */
  ignoreComment?: true;
  constEnum?: true;
}

/** What a specifier leads to. With none of `path`, `package` and `unresolved`, it is not ours to judge. */
export interface Resolution {
  /** A file in the workspace: source, an asset or an ignored file. */
  path?: string;
  /** The name of a package outside the workspace. Node's own modules have no `node:` here. */
  package?: string;
  route?: Route;
  /** The specifier points into the workspace and finds nothing. This is where it was looked for. */
  unresolved?: string;
  /** `path` was found only by ignoring letter case. */
  wrongCase?: true;
}

export interface Import {
  from: SourceFile;
  specifier: string;
  form: ImportForm;
  /** Where the statement or the call starts. Once these are read, a kept result goes when the file's imports move. */
  readonly line: number;
  readonly column: number;
  /** Offsets in the decoded text. `start` tells the imports of one file apart, except the matches of a glob. */
  start: number;
  end: number;
  /** The kind by syntax alone, which is free to read. It differs from `kind` only by being `runtime` for `type`. */
  written: EdgeKind;
  /** The real kind. The first read may parse the file, so filter by `written` first on a path that every import takes. */
  readonly kind: EdgeKind;
  resolution: Resolution;
  /** Null for packages, assets, ignored files and whatever is unresolved. */
  target: SourceFile | null;
  /** The project that the import leads into, even when it has no `target`. None for a root project's tooling files. */
  toProject?: Project;
  federated: boolean;
}

/** A dependency between projects that no import has to back. */
export interface DeclaredEdge {
  from: Project;
  to: Project;
  by: 'implicit' | 'manifest' | 'nx';
  /** Finding the line means parsing the file again, and only a reported edge needs it. */
  locate(): Location;
}

/** Input that could not be read, or read whole. The rest of the workspace is still checked. */
export interface Problem extends Location {
  kind: 'parse' | 'unreadable' | 'limit' | 'config' | 'extends';
  message: string;
}

/** Nx's own view, for telling which imports it misses. */
export interface NxView {
  dependencies: ReadonlyMap<string, ReadonlySet<string>>;
  analysesSource: boolean;
}

export type DeclarationSort = 'class' | 'function' | 'variable' | 'enum' | 'const-enum' | 'namespace' | 'type';

/** Where an exported name is declared, after every re-export. */
export interface Origin {
  file: SourceFile;
  /** The name that `file` exports it by, or `*` for the file's whole namespace. */
  name: string;
  sort: DeclarationSort;
  /** The re-exports on the way, from the file that was asked. */
  through: Import[];
  /** A re-export on the way passes on the type alone. */
  typeOnly: boolean;
}

export interface Graph {
  /** Absolute. Every other path is relative to it, with `/`. */
  root: string;
  /** Sorted by name. */
  projects: Project[];
  /** Sorted by path. */
  files: SourceFile[];
  declared: DeclaredEdge[];
  federation: Federation;
  /** Grows when a later stage fails to analyse a file, so read it last. */
  problems: Problem[];
  /** Absent in a standalone run. */
  nx?: NxView;
  sources: Sources;
  file(path: string): SourceFile | undefined;
  /** The project that owns a path, which need not exist. */
  projectAt(path: string): Project | undefined;
  /** Announces that the `kind` of these imports is about to be read, so that other threads can parse ahead. */
  prepareKinds(imports: readonly Import[]): void;
  /** Undefined when the name comes from outside the workspace, from CommonJS, or from nowhere. */
  origin(file: SourceFile, exportName: string): Origin | undefined;
}
