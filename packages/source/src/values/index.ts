/**
 * Reads the values in config files without running them.
 *
 *     const evaluator = new Evaluator(graph.sources);
 *     for (const config of evaluator.configs(evaluator.exported('apps/shop/webpack.config.js'))) {
 *       for (const [name, { at, value }] of entriesOf(valueAt(config, 'entry'))) {
 *         const paths = itemsOf(value).flatMap(textsOf).map((text) => workspacePathOf(text, 'apps/shop'));
 *       }
 *     }
 *
 * It follows variables, assignments, spreads, destructuring, conditions, loops over known lists,
 * templates, the workspace's own functions, imports, `require`, JSON, `path.join` and `path.resolve`,
 * webpack-merge, and the common methods of arrays, strings and `Object`. Every `Value` has its place,
 * and says what is not known: a condition on the environment gives an `either`, and a call into a
 * package gives a `call` with its evaluated arguments. `__dirname` starts with `WORKSPACE`.
 *
 * To find a call wherever it is made, as in `config.plugins.push(new Plugin())` inside a callback, use
 * `explore(path)` and read `calls`. `plainOf` gives a value as plain data.
 *
 * Use one `Evaluator` for each config, as its tool would use one process: configs change the objects
 * that they import, and the limit on work is per evaluator. Parsing is cached across them, and across runs.
 */
export { Evaluator, type EvaluatorOptions } from './evaluator';
export { scriptAnalysis } from './lower';
export * from './read';
export { exportNames } from './scripts';
export {
  isTruthy,
  objectOf,
  optionsOf,
  primitive,
  type Place,
  type Property,
  type Value,
  type ValueOf,
  WORKSPACE,
} from './value';
