import { valueAt } from '@nx-strata/source';
import { packageOf, type Tool } from './tool';

/** Nx's `host` and `remote` apps, up to Nx 23. */
export const nx: Tool = {
  configName: /^(?:module-?federation|mfe?)(?:[.-][\w-]+)*\.config(?:\.[\w-]+)*\.[cm]?[jt]s$/i,
  sharesAll: 'workspace',
  optionsOf(call) {
    if (call.name === 'NxModuleFederationPlugin') return valueAt(call.args[0], 'config') ?? call.args[0];
    const isWrapper = /^withModuleFederation(?:ForSSR)?$/.test(call.name) && /^@(?:nx|nrwl)\//.test(packageOf(call));
    return isWrapper ? call.args[0] : undefined;
  },
};
