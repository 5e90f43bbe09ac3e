import { packageOf, type Tool } from './tool';

/** The plugin of webpack, rspack, Re.Pack and `@module-federation/enhanced`. */
export const webpack: Tool = {
  optionsOf(call) {
    const isPlugin = [call.name, packageOf(call)].some((name) =>
      /(?:^|\/)(?:Module|Universal|Node)FederationPlugin(?:V\d)?(?:\.js)?$/.test(name),
    );
    return isPlugin || call.name === 'createModuleFederationConfig' ? call.args[0] : undefined;
  },
};
