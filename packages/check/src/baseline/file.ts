import { BASELINE_FILE, codeOf, type Location, StrataError, type Workspace } from '@nx-strata/model';
import { readText, toWorkspacePath } from '@nx-strata/workspace';
import { closeSync, lstatSync, openSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { byKey, type Entry } from './entries';
import { entryLocator, parseBaseline } from './format';

export interface Baseline {
  file: string;
  /** By their key. */
  entries: Map<string, Entry>;
  locate(entry: Entry): Location;
}

export function baselinePath({ graph, config }: Workspace): { file: string; absolute: string } {
  const absolute = resolve(graph.root, (config.baseline ?? BASELINE_FILE).replaceAll('\\', '/'));
  return { file: toWorkspacePath(graph.root, absolute), absolute };
}

/** Undefined when the workspace has none. */
export function readBaseline(workspace: Workspace): Baseline | undefined {
  const { file, absolute } = baselinePath(workspace);
  // Through `sources`, so that a remembered result depends on it. Only a plain read tells why there is no text.
  const text = workspace.graph.sources.read(file) ?? readText(absolute);
  if (typeof text === 'string')
    return { file, entries: byKey(parseBaseline(file, text)), locate: entryLocator(file, text) };
  if (text.missing) return undefined;
  throw new StrataError(`${file}: ${text.message}.`);
}

/** A lock is held for milliseconds, so one this old was left by a process that was killed. */
const ABANDONED_MS = 10_000;

/** Runs `work` while no other process updates the file, since each reads it before it writes. */
export function withLock<Result>(file: string, work: () => Result): Result {
  const lock = `${file}.lock`;
  for (;;) {
    try {
      closeSync(openSync(lock, 'wx'));
      break;
    } catch (error) {
      // The folder is missing or read-only. The write will make it, or explain.
      if (codeOf(error) !== 'EEXIST') return work();
      const held = lstatSync(lock, { throwIfNoEntry: false });
      if (held && Math.abs(Date.now() - held.mtimeMs) > ABANDONED_MS) rmSync(lock, { force: true });
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  }
  try {
    return work();
  } finally {
    rmSync(lock, { force: true });
  }
}
