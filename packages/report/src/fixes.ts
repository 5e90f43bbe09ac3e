import type { Suggestion } from '@nx-strata/model';

/** The alternative fixes, best first. A fix is one suggestion, or a series of steps. */
export function fixesOf(suggestions: Suggestion[]): Suggestion[][] {
  const fixes: Suggestion[][] = [];
  for (const suggestion of suggestions) {
    if ((suggestion.step ?? 1) === 1 || fixes.length === 0) fixes.push([]);
    fixes.at(-1)!.push(suggestion);
  }
  return fixes;
}
