import { prepareSuspects } from '@nx-strata/load-order';
import type { RuleEntry } from '../rule-entry';
import { bundlerEntry } from './bundler-entry';
import { loadOrder } from './load-order';

/** Finds nothing itself. It has the workers parse the files in cycles while other rules run. */
export const loadOrderHeadStart: RuleEntry = [
  ({ graph }) => (prepareSuspects(graph), []),
  'load-order',
  'load-order-risk',
];

export const loadOrderRules: RuleEntry[] = [
  [bundlerEntry, 'bundler-entry'],
  [loadOrder, 'load-order', 'load-order-risk'],
];
