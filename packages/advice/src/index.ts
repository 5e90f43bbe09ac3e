import type { Analysis } from '@nx-strata/model';
import { loading } from './facts/loading';
import { outline } from './facts/outline';

export { advise } from './advise';
export { Context } from './context';
export { type Part } from './facts/outline';
export { commonest } from './library/conventions';
export { layerFault, newCycle } from './library/legality';
export { clashOf, type Library, type LibraryOptions, placeLibrary } from './library/library';
export { changeOf, ProjectLinks } from './library/project-links';
export { stateNote } from './library/state-note';
export type { Fix, Source } from './mechanical/fixes';
export { workspaceFixes } from './mechanical/workspace-fixes';
export { referralsOf } from './move/companions';
export { effectsNote } from './move/effects';
export { keptNames, type MovePlan, planMove } from './move/plan';
export type { MovedName } from './move/public-api';
export type { Redirect } from './move/redirects';
export { isIn, Obstacle } from './move/selection';
export { extensionOf } from './names';

/** The analyses that worker threads may be asked to run. */
export const adviceAnalyses: Analysis<unknown>[] = [loading, outline];
