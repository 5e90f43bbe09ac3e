import { type Import, nxSees, plural, projectEdges, type Rule, sortedUnique, type Violation } from '@nx-strata/model';
import { importViolation } from './import-violation';

/** Imports between projects that Nx's graph lacks. */
export const hiddenDependency: Rule = (context) => {
  const { graph } = context;
  if (!graph.nx) return [];
  const hidden = projectEdges(graph).flatMap(({ from, to, imports }) => {
    const unseen = imports.filter((edge) => !edge.federated && !nxSees(graph, edge));
    const open = unseen.filter((edge) => !context.excused('hidden-dependency', edge));
    return open[0] ? [{ from, to, first: open[0], count: open.length }] : [];
  });
  if (hidden.length === 0) return [];

  if (!graph.nx.analysesSource) {
    return importViolation(context, 'hidden-dependency', [hidden[0]!.first], {
      kind: 'no-analysis',
      message: `Nx reads no imports in this workspace, so its graph lacks ${plural(hidden.length, 'dependency', 'dependencies')} between projects`,
      projects: sortedUnique(hidden.flatMap(({ from, to }) => [from.name, to.name])),
      details: ['Install @nx/js, or add "pluginsConfig": { "@nx/js": { "analyzeSourceFiles": true } } to nx.json.'],
    });
  }
  return hidden.flatMap(({ from, to, first, count }): Violation[] =>
    importViolation(context, 'hidden-dependency', [first], {
      kind: 'import',
      message: `${from.name} imports ${to.name}${count > 1 ? ` ${count} times` : ''}, but Nx's graph lacks that dependency`,
      details: [
        `${whyUnseen(first)}A change to ${to.name} may not rebuild or retest ${from.name}. ` +
          (from.implicitDependencies.includes(`!${to.name}`)
            ? `Remove "!${to.name}" from implicitDependencies in ${from.configFile}, or remove the import.`
            : `Add "${to.name}" to implicitDependencies in ${from.configFile}.`),
      ],
    }),
  );
};

function whyUnseen({ form, from, resolution }: Import): string {
  if (form === 'worker' || form === 'glob' || form === 'script-src') return 'Nx does not read this form of import. ';
  if (/\.(?:svelte|astro)$/.test(from.path)) return 'Nx does not read this kind of file. ';
  return resolution.route === 'local-paths' ? 'Nx reads "paths" only from the root tsconfig. ' : '';
}
