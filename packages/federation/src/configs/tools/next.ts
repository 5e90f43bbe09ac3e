import { packageOf, type Tool } from './tool';

export const next: Tool = {
  optionsOf(call) {
    const isDefault = call.form === 'new' && packageOf(call) === '@module-federation/nextjs-mf';
    return call.name === 'NextFederationPlugin' || isDefault ? call.args[0] : undefined;
  },
};
