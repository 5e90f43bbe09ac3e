import { itemsOf, valueAt } from '@nx-strata/source';
import type { Tool } from './tool';

/** A company's own preset, or `config.plugin('mf').use(Plugin, [options])`: the options are known by their shape. */
export const wrapped: Tool = {
  optionsOf: ({ args }) =>
    args.flatMap(itemsOf).find((arg) => valueAt(arg, 'name') && (valueAt(arg, 'exposes') ?? valueAt(arg, 'remotes'))),
};
