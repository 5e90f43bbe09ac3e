// Nx loads this file for every command, so it loads the checker only when it is run as a script.
import type { CreateNodes, PreTasksExecution } from '@nx/devkit';
import type * as Fingerprint from './plugin/fingerprint';
import { RUN_VARIABLE } from './plugin/names';
import { checkedOptions, type PluginOptions } from './plugin/options';
import { inferTargets } from './plugin/targets';

export type { PluginOptions };

export const name = 'nx-strata/plugin';

export const createNodes: CreateNodes<PluginOptions> = [
  // Only files that define projects: Nx takes the deletion of a match to affect everything.
  '{**/project.json,**/package.json,angular.json}',
  (files, options, context) => inferTargets(files, checkedOptions(options), context.workspaceRoot),
];

export const createNodesV2 = createNodes;

export const preTasksExecution: PreTasksExecution<PluginOptions> = (_options, { argv = [] }) => {
  if (argv.some((word) => /^--baseline(?:=|$)/.test(word))) process.env[RUN_VARIABLE] = crypto.randomUUID();
};

// The target's runtime input.
if (require.main === module) (require('./plugin/fingerprint') as typeof Fingerprint).printFingerprint(process.argv[2]);
