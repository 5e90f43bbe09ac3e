import {
  type Graph,
  type Import,
  isInside,
  isSourcePath,
  packageNameOf,
  type Project,
  type Rule,
  type RuleContext,
  severityOf,
  type Violation,
} from '@nx-strata/model';
import { importViolation, prepareViolations } from '../import-violation';
import { crossingsOf, isLeftToFederation } from './crossings';

/** Imports that name another project's files, and not one of its entry points. */
export const deepImport: Rule = (context) => {
  const { graph } = context;
  const crossings = crossingsOf(graph, isByPath).filter(({ edge }) => !isLeftToFederation(context, edge));
  prepareViolations(
    context,
    'deep-import',
    crossings.map(({ edge }) => edge),
  );
  const inside = crossings.flatMap(({ edge, from, to }) => {
    const { route } = edge.resolution;
    const message =
      route === 'unexported'
        ? `${from.name} imports ${edge.specifier}, which the "exports" of ${packageNameOf(edge.specifier)} do not offer`
        : `${from.name} imports a file of ${to.name} by its path`;
    return importViolation(context, 'deep-import', [edge], { message, details: [adviceFor(graph, edge, to)] });
  });
  return [...inside, ...outsideImports(context)];
};

function isByPath({ resolution: { route } }: Import): boolean {
  return route === 'relative' || route === 'base-url' || route === 'unexported';
}

function adviceFor({ sources, file }: Graph, { from, resolution, specifier }: Import, to: Project): string {
  if (resolution.route === 'unexported') {
    const subpath = `.${specifier.slice(packageNameOf(specifier).length)}`;
    return `Import it from an entry point that is offered, or add "${subpath}" to "exports" in ${to.manifest?.file ?? to.configFile}.`;
  }
  if (to.type !== 'library') return `${to.name} is not a library. Move what both projects need to one.`;
  if (!isSourcePath(resolution.path ?? ''))
    return `Have ${to.name} offer the file under a path alias or in its "exports", and import it by that name.`;
  const aliases = sources.aliases(from.path);
  const names = [...Object.keys(aliases), ...(to.manifest?.name ? [to.manifest.name] : [])];
  const entries = names.flatMap((name) => {
    if (name.includes('*')) return [];
    // Nearly every alias names its file outright, and there may be thousands to try for each import.
    const written = aliases[name]?.[0];
    const path = written?.endsWith('.ts') && file(written) ? written : sources.resolve(name, from.path).path;
    return path && isInside(path, to.root) ? [{ name, path }] : [];
  });
  const exact = entries.find(({ path }) => path === resolution.path);
  if (exact) return `Import it as "${exact.name}".`;
  return entries[0]
    ? `Import it from "${entries[0].name}", and export it from ${entries[0].path} if need be.`
    : `${to.name} has no entry point to import by name. Move what both projects need to a library.`;
}

/** Relative imports of files in no project. Shared presets are imported that way, so this is opt-in. */
function outsideImports(context: RuleContext): Violation[] {
  if (severityOf(context.config, 'deep-import', 'outside') === 'off') return [];
  return context.graph.files.flatMap(({ project, imports }) =>
    imports
      .filter(
        ({ toProject, resolution }) => project && !toProject && resolution.route === 'relative' && resolution.path,
      )
      .flatMap((edge) =>
        importViolation(context, 'deep-import', [edge], {
          kind: 'outside',
          message: `${project!.name} imports ${edge.resolution.path}, which is in no project`,
          details: ['Move the file into a library, or excuse it in "allow" if it is a shared preset.'],
        }),
      ),
  );
}
