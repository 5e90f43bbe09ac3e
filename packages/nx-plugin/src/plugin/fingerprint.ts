// A task's file inputs follow Nx's graph, which lacks some edges. Two branches can each pass and be
// cached, and close a federation cycle when they are merged, with no task's files new to the cache.
// So one more input is what this prints: a digest of the findings that file inputs do not account for.
// A task that reports such an error fails under that digest, and a failure is never cached.
import type * as Devkit from '@nx/devkit';
import { checkWorkspace, withWorkspace } from '@nx-strata/check';
import { type Finding, isDownstreamRule, isHiddenFromNx, once, StrataError, type Workspace } from '@nx-strata/model';
import { createHash, randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { version } from '../../../../package.json';
import { filesBehind } from './reach';
import { singleFlight } from './single-flight';

export function printFingerprint(config: string | undefined): void {
  const folder = process.env['NX_WORKSPACE_DATA_DIRECTORY'] || '.nx/workspace-data';
  const file = join(folder, `nx-strata-${hashOf(`${process.cwd()}\0${config}`).slice(0, 12)}`);
  process.stdout.write(`nx-strata ${version} ${singleFlight(file, performance.timeOrigin, () => digestOf(config))}\n`);
}

function digestOf(config: string | undefined): string {
  try {
    const { readCachedProjectGraph, workspaceRoot } = require('@nx/devkit') as typeof Devkit;
    return withWorkspace({ root: workspaceRoot, config, nxGraph: readCachedProjectGraph() }, fingerprint);
  } catch (error) {
    // Every task fails on a bad config. After any other failure nothing is known, so nothing may be replayed.
    return error instanceof StrataError ? 'cannot check' : randomUUID();
  }
}

function hashOf(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function fingerprint(workspace: Workspace): string {
  const exposed = once(() => filesBehind(workspace.graph, (edge) => isHiddenFromNx(workspace.graph, edge)));
  const isAccountedFor = ({ rule, file, path, projects }: Finding): boolean =>
    isDownstreamRule(rule) &&
    projects.some((name) => name === workspace.graph.projectAt(file)?.name) &&
    [file, ...path.map((hop) => hop.file)].every((one) => !exposed().has(one));
  // The very check that the tasks make, so that they find its result in the cache.
  const { findings } = checkWorkspace(workspace);
  // Without lines or messages, so that an edit which leaves the findings standing reruns only what it touches.
  const others = findings
    .filter((finding) => !isAccountedFor(finding))
    .map(({ severity, rule, projects }) => [severity, rule, ...projects].join('\t'));
  return hashOf(others.sort().join('\n'));
}
