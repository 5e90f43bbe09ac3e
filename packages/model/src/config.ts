import type { Matcher } from './globs';
import type { Location } from './positions';
import type { RuleName, Severity } from './rule-table';

export interface LayerConfig {
  name: string;
  projects?: string[];
  files?: string[];
  isolated?: boolean;
  bannedPackages?: string[];
  maxCycleSize?: number;
  reason?: string;
}

export interface StackConfig {
  name: string;
  within?: string[];
  layers: LayerConfig[];
  reason?: string;
}

/** A microfrontend that the user declares, or adds to, because its config cannot be read statically. */
export interface MicrofrontendConfig {
  project: string;
  name?: string;
  /** Key to file, relative to the project or the workspace. */
  exposes?: Record<string, string>;
  /** `remote/Module`, or a remote's name alone. */
  uses?: string[];
}

/** As in `@nx/enforce-module-boundaries`. It has either `sourceTag` or `allSourceTags`. */
export interface DepConstraint {
  sourceTag?: string;
  allSourceTags?: string[];
  onlyDependOnLibsWithTags?: string[];
  notDependOnLibsWithTags?: string[];
  allowedExternalImports?: string[];
  bannedExternalImports?: string[];
  reason?: string;
}

export interface AllowEntry {
  /** Project patterns and file globs. */
  from: string | string[];
  /** The same, and also specifiers. */
  to: string | string[];
  /** Without it, the rules about which dependencies may exist. */
  rules?: RuleName[];
  reason: string;
}

/** Where the baseline is, unless the config says otherwise. */
export const BASELINE_FILE = 'strata.baseline.json';

export type ModuleFormat = 'esm' | 'commonjs';

/** One severity for the rule, or one per kind, with `default` for the kinds not named. */
export type RuleSetting = Severity | Record<string, Severity>;

/** The content of strata.json. */
export interface ConfigFile {
  layers?: LayerConfig[];
  stacks?: StackConfig[];
  depConstraints?: DepConstraint[];
  checkNestedExternalImports?: boolean;
  checkDynamicDependenciesExceptions?: string[];
  buildTargets?: string[];
  /** A string is a pattern for specifiers, as in Nx's lint rule. */
  allow?: (AllowEntry | string)[];
  /** Relative to the workspace. */
  baseline?: string;
  entries?: string[];
  ignore?: string[];
  tests?: string[];
  rules?: Partial<Record<RuleName, RuleSetting>>;
  microfrontends?: MicrofrontendConfig[];
  moduleFormat?: { tests?: ModuleFormat; entries?: ModuleFormat };
}

export interface Config extends ConfigFile {
  /** Where the config is, or would be. */
  file: string;
  exists: boolean;
  /** The position of a value, such as `['layers', 0, 'projects']`, or of its nearest parent that is written. */
  locate(path: readonly (string | number)[]): Location;
}

// The patterns of Nx's lint rule. They are not minimatch globs, and configs that are carried over rely on their quirks.

/** Whether a pattern is written as `/a regular expression/`. */
export function isRegExpPattern(pattern: string): boolean {
  return pattern.length > 1 && pattern.startsWith('/') && pattern.endsWith('/');
}

/** For `*ExternalImports`: a regular expression for the whole name, in which a bare `*` stands for any text. */
export function wildcardMatcher(pattern: string): Matcher {
  const expression = new RegExp(`^${pattern.replace(/\.\*|\*+/g, '.*')}$`);
  return (name) => expression.test(name);
}

/** Matches a project's tags. `*` matches even a project that has none. */
export function tagsMatcher(pattern: string): (tags: readonly string[]) => boolean {
  if (pattern === '*') return () => true;
  if (!isRegExpPattern(pattern) && !pattern.includes('*')) return (tags) => tags.includes(pattern);
  const expression = isRegExpPattern(pattern) ? new RegExp(pattern.slice(1, -1)) : undefined;
  const matches = expression ? (tag: string): boolean => expression.test(tag) : wildcardMatcher(pattern);
  return (tags) => tags.some(matches);
}

/** For the strings in `allow`: one of three wildcard forms, or else a regular expression for any part of the specifier. */
export function specifierMatcher(pattern: string): Matcher {
  const folder = /^(.*\/)\*\*?$/s.exec(pattern)?.[1];
  if (folder !== undefined) {
    const anyDepth = pattern.endsWith('**');
    return (specifier) => specifier.startsWith(folder) && (anyDepth || !specifier.includes('/', folder.length));
  }
  const [start, end] = pattern.split('/**/') as [string, string?];
  if (end !== undefined) return (specifier) => specifier.startsWith(start) && specifier.endsWith(end);
  const expression = new RegExp(pattern);
  return (specifier) => expression.test(specifier);
}
