import { dirname, type Graph, type Import, joinPath, type PackageManifest } from '@nx-strata/model';
import { isBuiltin } from 'node:module';

const FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'] as const;

/** The package that an import names, unless it is one of the runtime's own modules. */
export function externalPackageOf({ specifier, resolution }: Import): string | undefined {
  return resolution.package && !specifier.startsWith('node:') && !isBuiltin(specifier) ? resolution.package : undefined;
}

/** Whether the importer's nearest package.json, its project's or the workspace's lists the package. */
export function isDeclared({ sources }: Graph, { from }: Import, name: string): boolean {
  const lists = (manifest?: PackageManifest): boolean =>
    FIELDS.some((field) => Object.hasOwn(manifest?.[field] ?? {}, name));
  return [sources.manifest(from.path), from.project?.manifest, sources.manifest('package.json')].some(lists);
}

/** Whether the package is in the `node_modules` of the importer's package or of the workspace. */
export function isInstalled({ sources }: Graph, { from }: Import, name: string): boolean {
  const folders = new Set([dirname(sources.manifest(from.path)?.file ?? '.'), '.']);
  return [...folders].some(
    (folder) => sources.read(joinPath(folder, `node_modules/${name}/package.json`)) !== undefined,
  );
}
