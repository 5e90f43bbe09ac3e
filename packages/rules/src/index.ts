import type { Analysis } from '@nx-strata/model';
import { ignoreComments } from './exceptions/ignore-comments';
import { namesDependOn } from './load-order/bundler-entry';

export { type Faults, findFaults } from './exceptions';
export { type Certainty, certaintyOf } from './exceptions/certainty';
export { CYCLE_RULES, type Tangle, type TangleEdge, topStepOf } from './exceptions/tangles';
export { runRules } from './run-rules';
export { LINT_RULES } from './exceptions/allow';

/** The analyses that worker threads may be asked to run. */
export const ruleAnalyses: Analysis<unknown>[] = [ignoreComments, namesDependOn];
