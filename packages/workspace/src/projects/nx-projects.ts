import { isRecord, joinPath, type NxView, type Project, type Target } from '@nx-strata/model';
import { type Documents, rangeOf } from '../disk/documents';

/** The part of Nx's `ProjectGraph` that matters here. */
export interface NxGraph {
  nodes: Record<string, NxNode>;
  dependencies: Record<string, readonly { target: string; type: string }[]>;
}

interface NxNode {
  type: string;
  data: {
    root: string;
    sourceRoot?: string;
    tags?: string[];
    targets?: Record<string, Target>;
    implicitDependencies?: string[];
  };
}

export function nxProjects({ nodes }: NxGraph, documents: Documents): Project[] {
  return Object.entries(nodes).map(([name, { type, data }]) => {
    const root = joinPath('.', data.root || '.');
    const candidates = [joinPath(root, 'project.json'), joinPath(root, 'package.json'), 'angular.json'];
    return {
      name,
      root,
      sourceRoot: data.sourceRoot ? joinPath('.', data.sourceRoot) : undefined,
      type: type === 'lib' ? 'library' : type === 'e2e' ? 'e2e' : 'application',
      tags: data.tags ?? [],
      targets: data.targets ?? {},
      implicitDependencies: data.implicitDependencies ?? [],
      configFile: candidates.find((file) => documents.has(file)) ?? 'nx.json',
      manifest: documents.manifestIn(root),
    };
  });
}

/** Nx reads source imports only when one of these is in the root package.json, or nx.json says so. */
const JS_PLUGINS = ['@nx/workspace', '@nx/js', '@nx/node', '@nx/next', '@nx/react', '@nx/angular', '@nx/web'];

export function nxView({ dependencies }: NxGraph, documents: Documents): NxView {
  const pluginsConfig = documents.json('nx.json')?.['pluginsConfig'];
  const js = isRecord(pluginsConfig) ? pluginsConfig['@nx/js'] : undefined;
  return {
    dependencies: new Map(
      Object.entries(dependencies).map(([name, edges]) => [name, new Set(edges.map((edge) => edge.target))]),
    ),
    analysesSource: isRecord(js)
      ? js['analyzeSourceFiles'] !== false
      : JS_PLUGINS.some((name) => rangeOf(documents.manifestIn('.'), name)),
  };
}
