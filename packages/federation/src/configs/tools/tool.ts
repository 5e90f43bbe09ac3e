import type { Expose, Project, Sources } from '@nx-strata/model';
import type { Value, ValueOf } from '@nx-strata/source';

/** How one tool is given its federation options. */
export interface Tool {
  /** The options that a call passes, or undefined when the call is not this tool's. */
  optionsOf(call: ValueOf<'call'>): Value | undefined;
  /** The config files whose default export is the options. */
  configName?: RegExp;
  /** Whose dependencies it shares as singletons without being told. */
  sharesAll?: 'workspace' | 'project';
  /** The modules that it exposes beside those in `exposes`. */
  addedExposes?(options: Value, project: Project, sources: Sources): Expose[];
  /** For a tool that takes no `name` and `exposes`: the name under which it offers the project's entry file. */
  wholeProjectAs?(options: Value): string | undefined;
}

/** The package that a callee comes from, or an empty string. */
export function packageOf({ callee }: ValueOf<'call'>): string {
  return (callee.type === 'external' && callee.module) || '';
}
