import {
  basename,
  dirname,
  type Graph,
  type Import,
  memoizeWeakly,
  type Microfrontend,
  type Project,
  type SourceFile,
} from '@nx-strata/model';

const byProject = memoizeWeakly(
  ({ microfrontends }: Graph['federation']) => new Map(microfrontends.map((one) => [one.project, one])),
);

export function microfrontendOf({ federation }: Graph, project: Project | undefined): Microfrontend | undefined {
  return project && federation.microfrontends.length > 0 ? byProject(federation).get(project) : undefined;
}

/** Whether an import reaches into a microfrontend's source past its exposes. It is then no `deep-import`. */
export function isFederationImport(graph: Graph, edge: Import): boolean {
  const { from, target, federated } = edge;
  if (federated || !target || !from.project || from.project === target.project) return false;
  const provider = microfrontendOf(graph, target.project);
  if (!provider || from.project.type === 'e2e') return false;
  // One config that reads another is a matter of the build, not of the page.
  if (isBuildConfig(from) || microfrontendOf(graph, from.project)?.configFiles.includes(from.path)) return false;
  if (provider.project.type !== 'application' && isPublicEntry(graph, edge)) return false;
  // Naming the exposed file is a common way to type a remote.
  return !(provider.exposes.some(({ path }) => path === target.path) && edge.kind === 'type');
}

/** Such as tailwind.config.js, beside project.json. Angular's src/app/app.config.ts is source. */
function isBuildConfig({ path, project }: SourceFile): boolean {
  return dirname(path) === project?.root && basename(path).includes('.config.');
}

/** A library may be federated and be an ordinary dependency as well. */
function isPublicEntry({ sources }: Graph, { from, specifier, resolution, toProject }: Import): boolean {
  const manifest = toProject?.manifest;
  if (resolution.route === 'package') return specifier === manifest?.name || manifest?.exports !== undefined;
  return resolution.route === 'root-paths' && specifier in sources.aliases(from.path);
}
