import type { RuleEntry } from '../rule-entry';
import { bundlerEntry } from './bundler-entry';
import { loadOrder } from './load-order';

export const loadOrderRules: RuleEntry[] = [
  [loadOrder, 'load-order', 'load-order-risk'],
  [bundlerEntry, 'bundler-entry'],
];
