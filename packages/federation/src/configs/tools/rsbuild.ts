import type { Tool } from './tool';

/** Rsbuild, Rslib and Modern.js. Their built-in `moduleFederation.options` is read with the rest of the config. */
export const rsbuild: Tool = {
  optionsOf: ({ name, args }) =>
    /^(?:pluginModuleFederation|moduleFederationPlugin)$/.test(name) ? args[0] : undefined,
};
