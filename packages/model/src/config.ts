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

export type ModuleFormat = 'esm' | 'commonjs';

/** One severity for the rule, or one per kind, with `default` for the kinds not named. */
export type RuleSetting = Severity | Record<string, Severity>;

/** The content of strata.json. */
export interface ConfigFile {
  layers?: LayerConfig[];
  stacks?: StackConfig[];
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
