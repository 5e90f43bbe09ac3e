import type { RuleEntry } from '../rule-entry';

export const loadOrderRules: RuleEntry[] = [];
