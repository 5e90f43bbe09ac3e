import { once } from '@nx-strata/model';
import type * as Crypto from 'node:crypto';

/** Loading it takes as long as reading a hundred files, and a run with no cache never needs it. */
const crypto = once(() => require('node:crypto') as typeof Crypto);

export function hashOf(content: string | Uint8Array): string {
  return crypto().hash('sha1', content, 'base64');
}
