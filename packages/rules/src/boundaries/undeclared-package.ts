import type { Import, Rule } from '@nx-strata/model';
import { importViolation } from '../import-violation';
import { externalPackageOf, isDeclared } from './packages';

/** Packages that are there only because another package brought them, or are not there at all. */
export const undeclaredPackage: Rule = (context) => {
  const { graph } = context;
  const isListed = (edge: Import, name: string): boolean =>
    isDeclared(graph, edge, name) ||
    (isDeclared(graph, edge, `@types/${name.replace(/^@(.*)\//, '$1__')}`) && edge.kind === 'type');
  return graph.files.flatMap(({ project, imports }) =>
    imports.flatMap((edge) => {
      const name = project && externalPackageOf(edge);
      if (!project || !name || isListed(edge, name)) return [];
      return importViolation(context, 'undeclared-package', [edge], {
        message: `${project.name} imports ${name}, which no package.json lists for it`,
        subject: name,
        details: [
          `It can vanish or change version with any install. Add it to ${project.manifest?.file ?? 'package.json'}.`,
        ],
      });
    }),
  );
};
