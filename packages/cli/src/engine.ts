import { setFlagsFromString } from 'node:v8';

/** By the version of V8, in Node 20 and 22. Later ones gain nothing. */
const OPTIMISE_LATER: Record<number, string> = {
  11: '--interrupt-budget=500000',
  12: '--invocation-count-for-turbofan=10000',
};

const SHORT_LIVED = ['--no-turbo-inlining', '--heap-growing-percent=3000'];

/**
 * A check lasts a second or two, and V8's defaults are for servers: it would spend more time optimising
 * code and growing the heap than running. Only the bin changes them, since the process is its own.
 * Call it before any worker starts: a flag that changes under a running thread can crash V8.
 */
export function tuneEngine(): void {
  const patience = OPTIMISE_LATER[parseInt(process.versions.v8)];
  if (!patience) return;
  for (const flag of [patience, ...SHORT_LIVED]) setFlagsFromString(flag);
}
