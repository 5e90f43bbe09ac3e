import { groupBy, plural, type ProjectEdge, projectEdges } from '@nx-strata/model';
import { createColors } from 'picocolors';
import type { GraphFormat } from '../formats';
import { printable } from '../text/printable';

/** Each project, with what it depends on and why. */
export const graphText: GraphFormat = ({ graph }, { color, projects: selected }) => {
  const { bold, dim } = createColors(color);
  const edges = groupBy(projectEdges(graph), ({ from }) => from);
  const files = groupBy(graph.files, ({ project }) => project);
  const microfrontends = new Set(graph.federation.microfrontends.map(({ project }) => project));
  const lines = graph.projects
    .filter(({ name }) => selected?.has(name) ?? true)
    .flatMap((project) => {
      const size = plural(files.get(project)?.length ?? 0, 'file');
      const facts = [project.root, size, ...(microfrontends.has(project) ? ['microfrontend'] : [])];
      return [
        `${bold(printable(project.name))}  ${dim(printable(facts.join(', ')))}`,
        ...(edges.get(project) ?? []).map(
          (edge) => `  → ${printable(edge.to.name)}  ${dim(printable(evidenceText(edge)))}`,
        ),
      ];
    });
  const loose = selected ? undefined : files.get(undefined);
  if (loose || lines.length === 0)
    lines.push(
      dim(`${plural(loose?.length ?? 0, 'file')} in no project. Pass --format json for every file and import.`),
    );
  return `${lines.join('\n')}\n`;
};

function evidenceText({ imports, declared }: ProjectEdge): string {
  const [first] = imports;
  if (!first) return `declared in ${declared[0]!.locate().file}`;
  const noun = imports.every((edge) => edge.federated) ? 'federated import' : 'import';
  return `${plural(imports.length, noun)}, ${imports.length > 1 ? 'first ' : ''}at ${first.from.path}:${first.line}`;
}
