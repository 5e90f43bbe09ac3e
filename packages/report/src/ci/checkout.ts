import type { Workspace } from '@nx-strata/model';
import { isAbsolute, relative } from 'node:path';

/**
 * GitHub and GitLab match paths from the repository's root, and drop those that match nothing. This turns a path of
 * the workspace into such a path, for a workspace that lies in a folder of the job's checkout.
 */
export function pathsInCheckout(workspace: Workspace): (path: string) => string {
  const checkout = process.env['GITHUB_WORKSPACE'] || process.env['CI_PROJECT_DIR'];
  const folder = checkout ? relative(checkout, workspace.root).replaceAll('\\', '/') : '';
  const isInside = folder !== '' && !/^\.\.(?:\/|$)/.test(folder) && !isAbsolute(folder);
  return (path) => (isInside ? `${folder}/${path}` : path);
}
