import type * as Advice from '@nx-strata/advice';
import type * as Federation from '@nx-strata/federation';
import type * as LoadOrder from '@nx-strata/load-order';
import type { Analysis } from '@nx-strata/model';
import type * as Rules from '@nx-strata/rules';
import { bindings, exportedNames } from '@nx-strata/source';

/** Each loads its package on first use, since the first pass and a kept result need none. */
const SOURCES: (() => readonly Analysis<unknown>[])[] = [
  () => [bindings, exportedNames],
  () => (require('@nx-strata/load-order') as typeof LoadOrder).loadOrderAnalyses,
  () => (require('@nx-strata/advice') as typeof Advice).adviceAnalyses,
  () => (require('@nx-strata/federation') as typeof Federation).federationAnalyses,
  () => (require('@nx-strata/rules') as typeof Rules).ruleAnalyses,
];

export function analysisNamed(name: string): Analysis<unknown> | undefined {
  for (const source of SOURCES) {
    const found = source().find((analysis) => analysis.name === name);
    if (found) return found;
  }
  return undefined;
}
