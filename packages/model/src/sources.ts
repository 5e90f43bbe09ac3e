import type { Comment, Program } from 'oxc-parser';
import type { Resolution } from './graph';

export interface PackageManifest {
  /** The path of the package.json. */
  file: string;
  name?: string;
  version?: string;
  type?: string;
  source?: string;
  main?: string;
  module?: string;
  types?: string;
  typings?: string;
  bin?: string | Record<string, string>;
  exports?: unknown;
  imports?: unknown;
  sideEffects?: boolean | string[];
  dependencies?: Record<string, string>;
  devDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  [key: string]: unknown;
}

/** A tsconfig's options after `extends`. Folders are relative to the workspace, and enum values are lower case. */
export interface CompilerOptions {
  module?: string;
  target?: string;
  jsx?: string;
  jsxFactory?: string;
  strict?: boolean;
  strictNullChecks?: boolean;
  isolatedModules?: boolean;
  verbatimModuleSyntax?: boolean;
  preserveValueImports?: boolean;
  preserveConstEnums?: boolean;
  importsNotUsedAsValues?: string;
  experimentalDecorators?: boolean;
  emitDecoratorMetadata?: boolean;
  useDefineForClassFields?: boolean;
  esModuleInterop?: boolean;
  baseUrl?: string;
  rootDir?: string;
  rootDirs?: string[];
  outDir?: string;
  declarationDir?: string;
  moduleSuffixes?: string[];
  customConditions?: string[];
  [key: string]: unknown;
}

/** One file, parsed on first use. Offsets in `program` and `comments` index `text`. */
export interface ParsedFile {
  path: string;
  /** The decoded file, without a byte-order mark. */
  text: string;
  /** `text` with everything but the scripts of a component blanked out. */
  script: string;
  typescript: boolean;
  readonly program: Program;
  readonly comments: Comment[];
}

/**
 * Facts drawn from one file. They are cached by the file's content, so `run` must depend on nothing
 * but its arguments and return plain JSON: no Map, and no undefined in an array.
 */
export interface Analysis<Facts> {
  name: string;
  run(file: ParsedFile, argument: string): Facts;
  /**
   * Tells by the object or array that holds a number whether it is an offset. Give it only where offsets serve to
   * order things and tell them apart, and never show in a result: an edit that only moves them then costs nothing.
   */
  isOffset?(holder: object): boolean;
}

/** The workspace's files, for the stages that must not touch the disk themselves. */
export interface Sources {
  /** Every file that git or Nx does not ignore, source or not. Sorted. */
  paths: readonly string[];
  has(path: string): boolean;
  /** Undefined for a file that is missing, too large or not text. */
  read(path: string): string | undefined;
  /** Uncached, for the few files whose syntax tree is needed as such. */
  parse(path: string): ParsedFile | undefined;
  /** Cached. A different `argument` recomputes. Undefined for a file that could not be analysed. */
  analyse<Facts>(path: string, analysis: Analysis<Facts>, argument?: string): Facts | undefined;
  /** Announces `analyse` calls, so that they share one parse per file, and other threads can work ahead. */
  prepare(paths: readonly string[], analyses: readonly Analysis<unknown>[], argument?: string): void;
  resolve(specifier: string, importer: string): Resolution;
  /** The source file for a path as configs write it: with no extension, as a folder, or as build output. */
  sourceAt(path: string): string | undefined;
  compilerOptions(path: string): CompilerOptions;
  /** The `paths` in force for a file, with targets relative to the workspace. */
  aliases(path: string): Readonly<Record<string, readonly string[]>>;
  /** The nearest package.json. */
  manifest(path: string): PackageManifest | undefined;
  /** The members of the npm, yarn, pnpm or lerna workspace, by name. */
  packages: ReadonlyMap<string, PackageManifest>;
}
