import type { Rule, RuleName } from '@nx-strata/model';

/** A check, with the rules that it reports under. It is skipped when all of them are off. */
export type RuleEntry = [check: Rule, ...reports: RuleName[]];
