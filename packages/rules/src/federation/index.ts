import type { RuleEntry } from '../rule-entry';

export const federationRules: RuleEntry[] = [];
