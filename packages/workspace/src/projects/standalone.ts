import {
  basename,
  dirname,
  getOrAdd,
  isRecord,
  joinPath,
  type PackageManifest,
  type Project,
  stringsIn,
  type Target,
} from '@nx-strata/model';
import type { Documents } from '../disk/documents';

type Json = Record<string, unknown>;

/** What one file says about a project. Later ones for the same root override earlier ones. */
interface Definition {
  file: string;
  json: Json;
}

const NX_KEYS = ['$schema', 'name', 'targets', 'tags', 'sourceRoot', 'projectType', 'implicitDependencies', 'root'];

/** Finds the projects as Nx would, without Nx. */
export function standaloneProjects(
  paths: readonly string[],
  packages: PackageManifest[],
  documents: Documents,
): Project[] {
  const byRoot = new Map<string, Definition[]>();
  const define = (root: string, file: string, json: Json): void =>
    void getOrAdd(byRoot, root, () => []).push({ file, json });

  const rootManifest = documents.manifestIn('.');
  for (const { file } of [...packages, ...(rootManifest?.['nx'] ? [rootManifest] : [])])
    define(dirname(file), file, {});
  for (const file of ['angular.json', 'workspace.json']) {
    const projects = documents.listedJson(file)?.['projects'];
    for (const [name, entry] of Object.entries(isRecord(projects) ? projects : {})) {
      const json = isRecord(entry) ? entry : { root: entry };
      if (typeof json['root'] === 'string') define(joinPath('.', json['root'] || '.'), file, { name, ...json });
    }
  }
  for (const file of paths) {
    const json = file.endsWith('project.json') && basename(file) === 'project.json' && documents.json(file);
    // Translations and other data are called project.json too.
    if (json && (Object.keys(json).length === 0 || NX_KEYS.some((key) => key in json)))
      define(dirname(file), file, json);
  }

  const taken = new Map<string, Project>();
  for (const [root, definitions] of byRoot) {
    const project = mergeProject(root, definitions, documents);
    const other = taken.get(project.name);
    if (other && project.name !== basename(root)) {
      const message = `Two projects are named "${project.name}": this one and ${other.configFile}`;
      documents.report({ ...documents.locate(project.configFile, ['name']), kind: 'config', message });
    }
    if (other) project.name = root;
    taken.set(project.name, project);
  }
  return [...taken.values()];
}

function mergeProject(root: string, definitions: Definition[], documents: Documents): Project {
  const manifest = documents.manifestIn(root);
  const parts = [...(manifest ? [definitionIn(manifest)] : []), ...definitions.map(({ json }) => json)];
  const last = (key: string): string | undefined =>
    parts
      .flatMap((part) => stringsIn(part[key]))
      .filter(Boolean)
      .at(-1);
  const all = (key: string): string[] => [...new Set(parts.flatMap((part) => stringsIn(part[key])))];
  const name = last('name') ?? (root === '.' ? 'root' : basename(root));
  const targets: Record<string, Target> = {};
  for (const written of parts.map((part) => part['targets'] ?? part['architect']).filter(isRecord)) {
    for (const [key, target] of Object.entries(written)) {
      if (!isRecord(target)) continue;
      targets[key] = { ...targets[key], executor: stringsIn(target['builder'])[0], ...target };
    }
  }
  const sourceRoot = last('sourceRoot');
  return {
    name,
    root,
    sourceRoot: sourceRoot && joinPath('.', sourceRoot),
    type: typeOf(name, last('projectType'), root, documents),
    tags: [...new Set([...all('tags'), ...parts.flatMap((part) => stringsIn(part['npmTags']))])],
    targets,
    implicitDependencies: all('implicitDependencies'),
    configFile: definitions.at(-1)!.file,
    manifest,
  };
}

function definitionIn(manifest: PackageManifest): Json {
  const nx = isRecord(manifest['nx']) ? manifest['nx'] : {};
  const scripts = Object.entries(isRecord(manifest['scripts']) ? manifest['scripts'] : {});
  const targets = Object.fromEntries(scripts.map(([name, command]) => [name, { executor: 'nx:run-script', command }]));
  return {
    name: manifest.name,
    ...nx,
    npmTags: [manifest['private'] ? 'private' : 'public', ...stringsIn(manifest['keywords'])].map(
      (word) => `npm:${word}`,
    ),
    targets: { ...targets, ...(isRecord(nx['targets']) && nx['targets']) },
  };
}

function typeOf(name: string, written: string | undefined, root: string, documents: Documents): Project['type'] {
  if (written === 'library') return 'library';
  if (/(?:^|-)e2e$/.test(name)) return 'e2e';
  if (written) return 'application';
  if (documents.has(joinPath(root, 'tsconfig.lib.json'))) return 'library';
  if (documents.has(joinPath(root, 'tsconfig.app.json'))) return 'application';
  const manifest = documents.manifestIn(root);
  return !manifest || manifest.exports || manifest.main || manifest.module || manifest.bin ? 'library' : 'application';
}
