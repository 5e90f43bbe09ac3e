import { Obstacle } from '@nx-strata/advice';
import { withWorkspace } from '@nx-strata/check';
import { StrataError, type Workspace } from '@nx-strata/model';
import { createProjectGraphAsync, type Tree, workspaceRoot } from '@nx/devkit';

/**
 * Lends a generator the workspace as the check sees it. Nx writes nothing when a generator throws,
 * so an obstacle at any point leaves every file as it was.
 */
export async function withTreeWorkspace<Result>(
  tree: Tree,
  refusal: string,
  use: (workspace: Workspace) => Result | Promise<Result>,
): Promise<Result> {
  const nxGraph = tree.root === workspaceRoot ? await createProjectGraphAsync({ exitOnError: false }) : undefined;
  try {
    return await withWorkspace({ root: tree.root, nxGraph }, use);
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    throw new StrataError(`${refusal}: ${error.message}${error.message.endsWith('?') ? '' : '.'} Nothing was changed.`);
  }
}

/** A list option, which Nx hands over as a string or as an array. */
export function listOption(value: string | readonly string[] | undefined): string[] {
  return [value ?? []]
    .flat()
    .flatMap((item) => String(item).split(','))
    .map((item) => item.trim())
    .filter(Boolean);
}
