export { type Faults, findFaults } from './exceptions';
export { type Certainty, certaintyOf } from './exceptions/certainty';
export { ignoreComments } from './exceptions/ignore-comments';
export { CYCLE_RULES, type Tangle, type TangleEdge, topStepOf } from './exceptions/tangles';
export { runRules } from './run-rules';
export { LINT_RULES } from './exceptions/allow';
