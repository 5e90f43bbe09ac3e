import { messageOf, StrataError } from '@nx-strata/model';
import { printable } from './printable';

/** Why a check could not run, a line each. There is a stack trace only on request. */
export function failureLines(error: unknown): string[] {
  const detail = process.env['NX_STRATA_DEBUG'] && error instanceof Error ? error.stack! : messageOf(error);
  const lines = detail.split('\n').map(printable);
  return error instanceof StrataError
    ? lines
    : [...lines, 'This is a bug in nx-strata. Set NX_STRATA_DEBUG=1 to see where it is.'];
}
