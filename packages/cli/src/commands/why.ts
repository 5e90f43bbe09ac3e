import { isInside } from '@nx-strata/model';
import { explain, WHY_FORMATS } from '@nx-strata/report';
import { toWorkspacePath } from '@nx-strata/workspace';
import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { type Command, inWorkspace, WORKSPACE_FLAGS } from '../command';
import { chooseFormat } from '../flags';
import { emit, usesColor } from '../terminal';

export const why: Command = {
  operands: ['<from>', '<to>', '[dir]'],
  help: 'Show the shortest chains by which a project or a file depends on another',
  flags: [...WORKSPACE_FLAGS, 'format', 'output', 'verbose'],
  formats: Object.keys(WHY_FORMATS),
  run([from, to, dir], flags) {
    const render = chooseFormat(flags.format, WHY_FORMATS);
    const explanation = inWorkspace(dir, flags, ({ graph }) => {
      const inside = (path: string): string => toWorkspacePath(graph.root, realpathSync.native(path));
      const read = (word: string): string => (isAbsolute(word) && existsSync(word) ? inside(word) : word);
      const folder = isInside(inside('.'), '.') ? inside('.') : '.';
      return explain(graph, { from: read(from!), to: read(to!), folder, limit: flags.verbose ? 100 : 5 });
    });
    emit(render(explanation, { color: usesColor(flags), verbose: flags.verbose }), flags);
    return 0;
  },
};
