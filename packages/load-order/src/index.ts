import type { Analysis } from '@nx-strata/model';
import { functionBodies, loadSummary } from './code/summary';
import { surroundings } from './code/surroundings';
import { moduleMocks } from './entries/mocks';

export { MODULE_EXPORTS, type Use } from './code/ops';
export { DEFAULT, loadSummary } from './code/summary';
export { type Surroundings, surroundings } from './code/surroundings';
export { type EarlyRead, findEarlyReads } from './early-reads';
export { type Build, buildsIn, bundlerConfigs, type BundlerEntry } from './entries/bundlers';
export { formatOf } from './format';
export { edgesOf } from './order/doors';
export type { Group, Rewiring } from './order/group';
export { prepareSuspects } from './order/groups';
export type { Trigger } from './order/triggers';
export type { Call, Read, Site } from './run/timeline';

/** The analyses that worker threads may be asked to run. */
export const loadOrderAnalyses: Analysis<unknown>[] = [loadSummary, functionBodies, surroundings, moduleMocks];
