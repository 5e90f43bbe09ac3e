import type { Location } from './positions';

/** The check could not run, for a reason that the user can put right. Shown without a stack trace. */
export class StrataError extends Error {
  override readonly name = 'StrataError';

  constructor(cause: string, at?: Location) {
    super(at ? `${at.file}:${at.line}:${at.column}: ${cause}` : cause);
  }
}

export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

/** The code of a failed system call, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : undefined;
}
