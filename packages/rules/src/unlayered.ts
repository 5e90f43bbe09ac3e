import { ownerAt, type Rule } from '@nx-strata/model';

/** Files that no layer of any stack covers. Tests are exempt from layers, so they need none. */
export const unlayered: Rule = ({ graph, layering }) =>
  graph.files
    .filter((file) => !file.test && layering.every((stack) => !stack.byFile[file.index]))
    .map(({ path }) => ({
      rule: 'unlayered',
      kind: 'file',
      message: `${path} is in no layer`,
      file: path,
      line: 1,
      column: 1,
      projects: ownerAt(graph, path),
    }));
