import type { CreateNodesV2, TargetConfiguration } from '@nx/devkit';
import { posix } from 'node:path';

export interface PluginOptions {
  targetName?: string;
}

export const name = 'nx-strata/plugin';

function target(): TargetConfiguration {
  const shared = ['strata.json', 'strata.baseline.json', 'tsconfig.base.json', 'tsconfig.json'];
  return {
    executor: 'nx-strata:check-cycles',
    cache: true,
    inputs: ['default', '^default', ...shared.map((file) => `{workspaceRoot}/${file}`)],
  };
}

export const createNodesV2: CreateNodesV2<PluginOptions> = [
  '**/project.json',
  (files, options) =>
    files.map((file) => [
      file,
      { projects: { [posix.dirname(file)]: { targets: { [options?.targetName ?? 'check-cycles']: target() } } } },
    ]),
];

export const createNodes = createNodesV2;
