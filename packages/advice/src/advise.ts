import type { RuleName, Violation, Workspace } from '@nx-strata/model';
import { Context } from './context';
import { adviseFileCycle } from './file-cycle';
import { layerAdviser } from './layer';
import { adviseProjectCycle, libraryFor } from './project-cycle';

/**
 * Adds suggestions, and details where no move helps, to the violations that will be reported. The file cycles and
 * broken layers that `canWait` are left to the function that it returns, so the others get the same advice either way.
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
  const [projectCycles, fileCycles, layers] = [ofRule('project-cycle'), ofRule('file-cycle'), ofRule('layer')];
  const onFileCycle = (violation: Violation): void =>
    adviseFileCycle(context, violation, () => libraryFor(context, violation, projectCycles));

  each(ofRule('federation-cycle'), (violation) => adviseProjectCycle(context, violation));
  each(projectCycles, (violation) => adviseProjectCycle(context, violation));
  const onLayer = layerAdviser(context, violations);
  const isUrgent = (violation: Violation): boolean => !canWait(violation);
  each(fileCycles.filter(isUrgent), onFileCycle);
  each(layers.filter(isUrgent), onLayer);
  return () => {
    each(layers.filter(canWait), onLayer);
    each(fileCycles.filter(canWait), onFileCycle);
  };
}
