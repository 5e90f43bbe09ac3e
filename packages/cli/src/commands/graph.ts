import { selector } from '@nx-strata/check';
import { GRAPH_FORMATS } from '@nx-strata/report';
import { type Command, inWorkspace, WORKSPACE_FLAGS } from '../command';
import { chooseFormat, projectPatterns } from '../flags';
import { emit, usesColor } from '../terminal';

export const graph: Command = {
  operands: ['[dir]'],
  help: 'Print the projects, files and imports',
  flags: [...WORKSPACE_FLAGS, 'format', 'output', 'projects'],
  formats: Object.keys(GRAPH_FORMATS),
  run([folder], flags) {
    const render = chooseFormat(flags.format, GRAPH_FORMATS);
    const patterns = projectPatterns(flags);
    const text = inWorkspace(folder, flags, (workspace) => {
      const isSelected = selector(patterns, workspace.graph.projects);
      const names = workspace.graph.projects.map(({ name }) => name).filter((name) => isSelected({ projects: [name] }));
      return render(workspace, { color: usesColor(flags), projects: patterns && new Set(names) });
    });
    emit(text, flags);
    return 0;
  },
};
