import { declaredHop, projectEdges } from '@nx-strata/model';
import type { GraphFormat } from '../formats';

export const graphJson: GraphFormat = ({ graph }, { projects: selected }) => {
  const isShown = (name: string | undefined): boolean => !selected || selected.has(name ?? '');
  const microfrontends = new Set(graph.federation.microfrontends.map(({ project }) => project));
  const files = graph.files.filter((file) => isShown(file.project?.name));
  graph.prepareKinds(files.flatMap(({ imports }) => imports));
  const output = {
    version: 1,
    projects: graph.projects
      .filter(({ name }) => isShown(name))
      .map((project) => ({
        name: project.name,
        root: project.root,
        tags: project.tags,
        microfrontend: microfrontends.has(project),
      })),
    files: files.map(({ path, project }) => ({ path, project: project?.name ?? null })),
    imports: files.flatMap(({ path, imports }) =>
      imports.map(({ line, column, specifier, target, kind, federated }) => ({
        file: path,
        line,
        column,
        specifier,
        target: target?.path ?? null,
        kind,
        federated,
      })),
    ),
    dependencies: projectEdges(graph)
      .filter(({ from }) => isShown(from.name))
      .map(({ from, to, imports, declared }) => ({
        from: from.name,
        to: to.name,
        imports: imports.map(({ from: { path }, line }) => ({ file: path, line })),
        declared: declared.map(declaredHop).map(({ file, line, note }) => ({ file, line, note })),
      })),
  };
  return `${JSON.stringify(output, null, 2)}\n`;
};
