import { checkWorkspace, withWorkspace, type WorkspaceOptions } from '@nx-strata/check';
import type { Finding, Report, Workspace } from '@nx-strata/model';
import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { join } from 'node:path';
import { type Files, tempWorkspace } from './temp-workspace';

export const REPO = join(__dirname, '../..');
export const CLI = join(REPO, 'dist/cli.js');

/** Loads a workspace from its folder, or from its files. */
export function workspaceOf(files: Files | string, options: Partial<WorkspaceOptions> = {}): Workspace {
  const root = typeof files === 'string' ? files : tempWorkspace(files);
  return withWorkspace({ root, cache: false, ...options }, (workspace) => ({ ...workspace }));
}

export function checkFiles(files: Files | string, options: Partial<WorkspaceOptions> = {}): Report {
  return checkWorkspace(workspaceOf(files, options));
}

/** The findings of the given rules, or of all. */
export function findingsOf(files: Files | string, ...rules: string[]): Finding[] {
  return checkFiles(files).findings.filter(({ rule }) => rules.length === 0 || rules.includes(rule));
}

/** The edges between source files, as `a.ts -> b.ts runtime`. */
export function edgesOf(files: Files | string): string[] {
  return workspaceOf(files).graph.files.flatMap(({ path, imports }) =>
    imports.flatMap(({ target, kind }) => (target ? `${path} -> ${target.path} ${kind}` : [])),
  );
}

/** Runs the built bin. */
export function runCli(
  args: string[],
  options: SpawnSyncOptions = {},
): { status: number | null; stdout: string; stderr: string } {
  const env = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...options.env };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    maxBuffer: 2 ** 28,
    ...options,
    env,
  });
  return { status, stdout: String(stdout), stderr: String(stderr) };
}
