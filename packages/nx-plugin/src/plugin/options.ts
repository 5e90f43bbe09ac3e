import { didYouMean } from '@nx-strata/model';

export interface PluginOptions {
  targetName?: string;
  /** The config to use in place of strata.json, relative to the workspace. */
  config?: string;
  /** Adds a project of this name, with no other target, to answer for the files in no project. */
  workspaceProject?: string;
}

const NAMES = ['targetName', 'config', 'workspaceProject'];

export function checkedOptions(options: PluginOptions | undefined): PluginOptions {
  for (const [name, value] of Object.entries(options ?? {})) {
    const fault = !NAMES.includes(name)
      ? `has no option "${name}".${didYouMean(name, NAMES) || ` It has ${NAMES.join(', ')}.`}`
      : (typeof value !== 'string' || value === '') && `needs a string for "${name}".`;
    // Nx prints an error's stack, and there is nothing in ours for the user.
    if (fault) throw Object.assign(new Error(`nx.json: nx-strata/plugin ${fault}`), { stack: '' });
  }
  return options ?? {};
}
