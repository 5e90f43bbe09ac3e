import type { Analysis } from '@nx-strata/model';

/** The analyses that worker threads may be asked to run. */
export const loadOrderAnalyses: Analysis<unknown>[] = [];
