import { plural } from '@nx-strata/model';
import { isColorWanted } from '@nx-strata/report';
import { writeAtomically } from '@nx-strata/workspace';
import type { Flags } from './flags';

export function usesColor({ output }: Flags): boolean {
  return !output && isColorWanted();
}

export function emit(text: string, { output }: Flags): void {
  if (output) uninterrupted(() => writeAtomically(output, text));
  else process.stdout.write(text);
}

/** Holds Ctrl-C back while a file is written, so that not even a draft of it is left behind. */
export function uninterrupted(write: () => void): void {
  const interrupt = (): void => process.exit(130);
  process.on('SIGINT', interrupt);
  write();
}

const QUIET_MS = 500;
const REDRAW_MS = 100;

/** Runs `work`, showing its progress on a terminal once it has taken long enough to wonder about. */
export function withProgress<Result>(work: (onProgress?: (done: number, total: number) => void) => Result): Result {
  if (!process.stderr.isTTY || process.env['TERM'] === 'dumb') return work();
  let [next, shown] = [performance.now() + QUIET_MS, false];
  try {
    return work((done, total) => {
      const now = performance.now();
      if (now < next && !(shown && done === total)) return;
      [next, shown] = [now + REDRAW_MS, true];
      process.stderr.write(
        `\r\x1b[K${done < total ? `Reading ${plural(total, 'file')}: ${Math.floor((100 * done) / total)}%` : 'Checking…'}`,
      );
    });
  } finally {
    if (shown) process.stderr.write('\r\x1b[K');
  }
}
