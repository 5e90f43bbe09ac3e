import { isEnabled, type RuleContext, type RuleName, type Violation } from '@nx-strata/model';
import { boundaryRules } from './boundaries';
import { federationRules } from './federation';
import { fileCycle } from './file-cycle';
import { hiddenDependency } from './hidden-dependency';
import { layer } from './layer';
import { loadOrderHeadStart, loadOrderRules } from './load-order';
import { projectCycle } from './project-cycle';
import type { RuleEntry } from './rule-entry';
import { syntax } from './syntax';
import { unlayered } from './unlayered';
import { unresolved } from './unresolved';
import { workerCycle } from './worker-cycle';

const CHECKS: RuleEntry[] = [
  loadOrderHeadStart,
  [projectCycle, 'project-cycle'],
  [workerCycle, 'worker-cycle'],
  [layer, 'layer'],
  ...boundaryRules,
  [unlayered, 'unlayered'],
  ...federationRules,
  [hiddenDependency, 'hidden-dependency'],
  [unresolved, 'unresolved'],
  // Late, since these wait for the files in cycles to be parsed.
  ...loadOrderRules,
  [fileCycle, 'file-cycle'],
  [syntax, 'syntax'],
];

/** Runs the checks behind the rules that are on, and wanted. */
export function runRules(context: RuleContext, isWanted: (rule: RuleName) => boolean = () => true): Violation[] {
  return CHECKS.flatMap(([check, ...rules]) =>
    rules.some((rule) => isWanted(rule) && isEnabled(context.config, rule)) ? check(context) : [],
  );
}
