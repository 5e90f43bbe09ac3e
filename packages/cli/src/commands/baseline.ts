import { describeUpdate, updateBaseline } from '@nx-strata/check';
import { printable } from '@nx-strata/report';
import { type Command, inWorkspace, WORKSPACE_FLAGS } from '../command';
import { projectPatterns } from '../flags';
import { uninterrupted } from '../terminal';

export const baseline: Command = {
  operands: ['[dir]'],
  help: "Record today's findings, so that only new ones fail",
  flags: [...WORKSPACE_FLAGS, 'projects', 'prune'],
  run([folder], flags) {
    const options = { projects: projectPatterns(flags), prune: flags.prune, guard: uninterrupted };
    const update = inWorkspace(folder, flags, (workspace) => updateBaseline(workspace, options));
    process.stdout.write(`${describeUpdate(update).split('\n').map(printable).join('\n')}\n`);
    return 0;
  },
};
