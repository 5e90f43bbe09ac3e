import type { Analysis, Violation, Workspace } from '@nx-strata/model';

/** Adds suggestions, and details where no move helps, to the violations that will be reported. */
export function advise(_workspace: Workspace, _violations: Violation[]): void {}

/** The analyses that worker threads may be asked to run. */
export const adviceAnalyses: Analysis<unknown>[] = [];
