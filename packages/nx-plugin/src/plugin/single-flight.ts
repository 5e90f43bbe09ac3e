import { withLock } from '@nx-strata/check';
import { readText, writeAtomically } from '@nx-strata/workspace';

/**
 * Nx starts a runtime input once on each of its threads. One process works the value out, and the
 * others wait and take it, provided that the work began after `since`, when they were started:
 * then it saw files no older than they would have.
 */
export function singleFlight(file: string, since: number, compute: () => string): string {
  return withLock(file, () => {
    const text = readText(file);
    const [, began, known] = /^(\d+) (.+)\n$/.exec(typeof text === 'string' ? text : '') ?? [];
    const now = Date.now();
    if (known && Number(began) > since && Number(began) <= now) return known;
    const value = compute();
    try {
      writeAtomically(file, `${now} ${value}\n`);
    } catch {
      // Then each process does the work.
    }
    return value;
  });
}
