import { once } from '@nx-strata/model';
import { hasRawTransfer } from '@nx-strata/source';
import { readText } from '../disk/read';

/**
 * Where address space is too tight for the parser's arena, starting a worker can abort the process.
 * Linux tells at once that there is no limit, while trying the arena holds the worker back.
 */
export const hasRoomForWorkers = once((): boolean => {
  const limits = readText('/proc/self/limits');
  return (typeof limits === 'string' && /^Max address space +unlimited/m.test(limits)) || hasRawTransfer();
});
