import { valueAt } from '@nx-strata/source';
import { packageOf, type Tool } from './tool';

/** `@angular-architects/module-federation` and Native Federation. Without `shared`, they share every dependency. */
export const angularArchitects: Tool = {
  configName: /^federation\.config(?:\.[\w-]+)*\.[cm]?[jt]s$/,
  sharesAll: 'project',
  optionsOf(call) {
    const [first] = call.args;
    if (/^with(?:ModuleFederationPlugin|NativeFederation)$/.test(call.name)) return first;
    if (call.name !== 'withFederation' || !packageOf(call).includes('federation')) return undefined;
    return valueAt(first, 'options') ?? first;
  },
};
