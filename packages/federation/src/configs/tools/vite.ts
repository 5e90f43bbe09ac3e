import { packageOf, type Tool } from './tool';

const PACKAGES =
  /^(?:@module-federation\/(?:vite|esbuild|rollup-federation)|@originjs\/vite-plugin-federation)(?:\/|$)/;

/** `@module-federation/vite` and originjs. Either may be imported under any name. */
export const vite: Tool = {
  optionsOf: (call) => (PACKAGES.test(packageOf(call)) ? call.args[0] : undefined),
};
