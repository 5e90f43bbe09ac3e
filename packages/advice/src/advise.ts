import type { Violation, Workspace } from '@nx-strata/model';
import { Context } from './context';
import { adviseFileCycle } from './file-cycle';
import { layerAdviser } from './layer';
import { adviseProjectCycle, libraryFor } from './project-cycle';

/** Adds suggestions, and details where no move helps, to the violations that will be reported. */
export function advise(workspace: Workspace, violations: Violation[]): void {
  const context = new Context(workspace);
  const projectCycles = violations.filter(({ rule }) => rule === 'project-cycle');

  const advisers: [Violation['rule'], (violation: Violation) => void][] = [
    ['federation-cycle', (violation) => adviseProjectCycle(context, violation)],
    ['project-cycle', (violation) => adviseProjectCycle(context, violation)],
    [
      'file-cycle',
      (violation) => adviseFileCycle(context, violation, () => libraryFor(context, violation, projectCycles)),
    ],
    ['layer', layerAdviser(context, violations)],
  ];
  for (const [rule, adviser] of advisers) {
    context.refill(rule);
    for (const violation of violations) if (violation.rule === rule) adviser(violation);
  }
}
