// Reads one file and draws facts from it. Runs on any thread.
import type { Analysis } from '@nx-strata/model';
import { decode, type FileFacts, isUtf16, mayNestTooDeeply, scan, SourceText } from '@nx-strata/source';
import type { Stats } from 'node:fs';
import { hashOf } from '../disk/hash';
import { NOT_TEXT, readBytes, type ReadFailure } from '../disk/read';
import { isTooDeep, MAX_DEPTH } from './depth-probe';

export type AnalysisFinder = (name: string) => Analysis<unknown> | undefined;

export interface Task {
  root: string;
  /** Whether this is the first pass. Analyses run only on files that have passed it. */
  scan: boolean;
  analyses: string[];
  argument: string;
  /** Whether the content's hash is wanted, for the cache. */
  hash: boolean;
}

export interface Inspection {
  /** Empty when the file is too fresh, or could not be read, so that only its content can vouch for it. */
  stamp: string;
  hash: string;
  /** For the first pass: its facts, or none if the content has the hash that was known. Else one for each analysis, null if it failed. */
  results: unknown[];
}

export const TOO_DEEP: ReadFailure = {
  kind: 'limit',
  message: `This file is nested more deeply than the limit of ${MAX_DEPTH} levels`,
};

/** Some file systems keep times to two seconds, so a second edit within them could go unseen. */
const SETTLED_MS = 2000;

/** `ctime` is there because no tool can set it back, as they do `mtime`. */
export function stampOf({ size, mtimeMs, ctimeMs, ino }: Stats): string {
  return `${size}:${mtimeMs}:${ctimeMs}:${ino}`;
}

export function inspect(
  task: Task,
  path: string,
  knownHash: string,
  analyses: readonly Analysis<unknown>[],
): Inspection {
  const read = readBytes(`${task.root}/${path}`, task.hash);
  if (!('bytes' in read)) return { stamp: '', hash: '', results: refusal(task, read) };
  const stamp = read.stats && Date.now() - read.stats.ctimeMs > SETTLED_MS ? stampOf(read.stats) : '';
  const hash = task.hash ? hashOf(read.bytes) : '';
  if (task.scan && hash && hash === knownHash) return { stamp, hash, results: [] };

  const text = decode(read.bytes);
  if (text === undefined) return { stamp, hash, results: refusal(task, NOT_TEXT) };
  const file = new SourceText(path, text, true);
  if (!task.scan) {
    const results = analyses.map(({ run }) => withinStack(() => ({ facts: run(file, task.argument) })) ?? null);
    return { stamp, hash, results };
  }
  const bytes = isUtf16(read.bytes) ? undefined : read.bytes;
  const facts = isRefused(file, bytes) ? undefined : withinStack(() => scan(file, bytes));
  return { stamp, hash, results: [facts ?? refused(TOO_DEEP)] };
}

export function isRefused(file: SourceText, bytes: Uint8Array = Buffer.from(file.script)): boolean {
  return mayNestTooDeeply(bytes, file.script) && isTooDeep(file);
}

function refusal(task: Task, failure: ReadFailure): Inspection['results'] {
  return task.scan ? [refused(failure)] : task.analyses.map(() => null);
}

function refused({ kind, message }: ReadFailure): FileFacts {
  return { imports: [], hints: {}, problem: { kind, message, line: 1, column: 1 } };
}

/** A very long chain of operators passes the native parser, and overflows a walk of its tree. */
function withinStack<Result>(compute: () => Result): Result | undefined {
  try {
    return compute();
  } catch (error) {
    if (String(error).includes('Maximum call stack')) return undefined;
    throw error;
  }
}
