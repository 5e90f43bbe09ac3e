import { enclosingWorkspace, readNxGraph, withWorkspace } from '@nx-strata/check';
import type { Workspace } from '@nx-strata/model';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { FlagName, Flags } from './flags';
import { withProgress } from './terminal';

export interface Command {
  /** As the help shows them: `<required>` and `[optional]`. */
  operands: string[];
  help: string;
  flags: FlagName[];
  formats?: string[];
  /** Returns the exit code. */
  run(operands: string[], flags: Flags): number;
}

/** The flags that `inWorkspace` reads. */
export const WORKSPACE_FLAGS: FlagName[] = ['config', 'standalone', 'no-cache'];

export function inWorkspace<Result>(
  folder: string | undefined,
  flags: Flags,
  use: (workspace: Workspace) => Result,
): Result {
  const root = folder ?? enclosingWorkspace(process.cwd());
  // A path on the command line starts from the current folder. Failing that, the workspace's is what was meant.
  const config = flags.config && (existsSync(flags.config) ? resolve(flags.config) : flags.config);
  const nxGraph = flags.standalone ? undefined : readNxGraph;
  return withProgress((onProgress) =>
    withWorkspace({ root, config, cache: !flags['no-cache'], nxGraph, onProgress }, use),
  );
}
