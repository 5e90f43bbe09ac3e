import { textOf, valueAt } from '@nx-strata/source';
import { packageOf, type Tool } from './tool';

/** The webpack presets of create-single-spa. Import maps are read in import-maps.ts. */
export const singleSpa: Tool = {
  optionsOf: (call) => (packageOf(call).startsWith('webpack-config-single-spa') ? call.args[0] : undefined),
  wholeProjectAs(options) {
    const [organisation, project] = ['orgName', 'projectName'].map((key) => textOf(valueAt(options, key)));
    return organisation && project && `@${organisation}/${project}`;
  },
};
