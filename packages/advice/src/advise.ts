import type { RuleName, Violation, Workspace } from '@nx-strata/model';
import { Context } from './context';
import { adviseFileCycle } from './file-cycle';
import { layerAdviser } from './layer';
import { adviseProjectCycle, libraryFor } from './project-cycle';

/**
 * Adds suggestions, and details where no move helps, to the violations that will be reported. The cycles of files
 * that `canWait` are left to the function that it returns, so the others get the same advice with or without them.
 */
export function advise(
  workspace: Workspace,
  violations: Violation[],
  canWait: (violation: Violation) => boolean,
): () => void {
  const context = new Context(workspace);
  const ofRule = (wanted: RuleName): Violation[] => violations.filter(({ rule }) => rule === wanted);
  const each = (some: Violation[], adviser: (violation: Violation) => void): void => {
    if (some[0]) context.refill(some[0].rule);
    for (const violation of some) adviser(violation);
  };
  const [projectCycles, fileCycles] = [ofRule('project-cycle'), ofRule('file-cycle')];
  const onFileCycle = (violation: Violation): void =>
    adviseFileCycle(context, violation, () => libraryFor(context, violation, projectCycles));

  each(ofRule('federation-cycle'), (violation) => adviseProjectCycle(context, violation));
  each(projectCycles, (violation) => adviseProjectCycle(context, violation));
  each(
    fileCycles.filter((violation) => !canWait(violation)),
    onFileCycle,
  );
  each(ofRule('layer'), layerAdviser(context, violations));
  return () => each(fileCycles.filter(canWait), onFileCycle);
}
