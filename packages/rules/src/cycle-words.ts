import type { LadderKind } from '@nx-strata/model';

/** How a message ends, to say what closes the cycle. */
export const CLOSED_BY: Record<LadderKind, string> = {
  runtime: '',
  lazy: ', counting lazy imports',
  type: ', counting imports of types',
  test: ', counting imports in tests',
  declared: ', counting dependencies that are only declared',
};
