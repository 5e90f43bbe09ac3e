import type { CreateNodesResult, TargetConfiguration } from '@nx/devkit';
import { isRecord, sortedUnique } from '@nx-strata/model';
import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Disk } from './disk';
import { ANY_SOURCE, besideProjects, projectGlobs } from './loose-files';
import { EXECUTOR, RUN_VARIABLE } from './names';
import type { PluginOptions } from './options';
import { projectRoots } from './project-roots';
import { ROOT_FILES, SharedFiles } from './shared-files';

type Inputs = NonNullable<TargetConfiguration['inputs']>;

interface Version {
  major: number;
  minor: number;
}

const PROJECT_FILES = '{projectRoot}/**/*';
const WORKSPACE_PROJECT_ROOT = '.nx-strata';

/**
 * Where `affected` selects whole projects, a `{workspaceRoot}` input of one target marks its project
 * for every target. Behind `{ input: 'strata' }` it does not, and counts only for the cache and for
 * `affected` by task. Named inputs are part of every target's hash, so this one must seldom change.
 */
export function inferTargets(
  files: readonly string[],
  options: PluginOptions,
  workspaceRoot: string,
): [string, CreateNodesResult][] {
  const { targetName = 'check-cycles', config, workspaceProject } = options;
  const disk = new Disk(workspaceRoot);
  const projects = projectRoots(files, disk);
  if (projects.size === 0) return [];
  const roots = new Set(projects.keys());
  const shared = new SharedFiles(roots, config ?? 'strata.json', disk);
  const steward = workspaceProject ? undefined : stewardRoot([...projects.keys()]);
  const version = nxVersion(disk);
  const common: Inputs = [
    PROJECT_FILES,
    ...dependencyInputs(version),
    { input: 'strata' },
    { runtime: fingerprintCommand(workspaceRoot, config) },
    { env: RUN_VARIABLE },
  ];
  const target = (inputs: Inputs, isSteward: boolean): TargetConfiguration => ({
    executor: EXECUTOR,
    cache: true,
    inputs,
    outputs: ['{options.output}'],
    options: config ? { config } : {},
    metadata: {
      description: 'Checks layers, import cycles and microfrontend boundaries',
      ...(isSteward && { steward: true }),
    },
  });

  /** The steward's globs name the folders that exist. `affected` by task can be told of the deleted ones too. */
  const withDeleted = (inputs: Inputs, kept: string[]): { inputs: Inputs; named?: Record<string, string[]> } => {
    if (version.major < 24 || roots.has('.')) return { inputs };
    const negations = rooted(projectGlobs(roots, kept)).map((glob) => `!${glob}`);
    return {
      inputs: [...inputs, { input: 'strataSources' }, ...negations],
      named: { strataSources: rooted(ANY_SOURCE) },
    };
  };

  /** `affected` by project goes by the inputs of every target, so one that never runs can hold those for deleted folders. */
  const watcher = (): Record<string, TargetConfiguration> => {
    const inputs = isAffectedByProject(version, disk) ? rooted(besideProjects(roots)) : [];
    const metadata = { description: `Does nothing. Its inputs make ${targetName} affected by a deleted folder` };
    return inputs.length > 0 ? { [`${targetName}-inputs`]: { executor: 'nx:noop', inputs, metadata } } : {};
  };

  const results = [...projects].map(([root, file]): [string, CreateNodesResult] => {
    const own = [...shared.of(root, file), ...(root === steward ? shared.loose() : [])];
    const [strata, direct] = workspaceProject ? [[...ROOT_FILES, ...own], []] : [ROOT_FILES, own];
    const usual = [...common, ...rooted(direct)];
    const { inputs, named } = root === steward ? withDeleted(usual, own) : { inputs: usual };
    const targets = { [targetName]: target(inputs, root === steward), ...(root === steward && watcher()) };
    return [file, { projects: { [root]: { namedInputs: { strata: rooted(strata), ...named }, targets } } }];
  });
  if (workspaceProject) {
    const all = [...ROOT_FILES, ...shared.loose(), ...[...projects].flatMap(([root, file]) => shared.of(root, file))];
    const { inputs, named } = withDeleted(rooted(all), all);
    // It stands in for whichever tasks a run lacks, so its result depends on more than its inputs.
    const standIn = { ...target(inputs, true), cache: false };
    standIn.metadata!['standsIn'] = true;
    const project = {
      name: workspaceProject,
      namedInputs: named ?? {},
      targets: { [targetName]: standIn, ...watcher() },
    };
    results.push([results[0]![0], { projects: { [WORKSPACE_PROJECT_ROOT]: project } }]);
  }
  return results;
}

function rooted(globs: string[]): string[] {
  return sortedUnique(globs).map((glob) => `{workspaceRoot}/${glob}`);
}

/** Pipelines often leave out the e2e projects, and findings in files of no project must not go with them. */
function stewardRoot(roots: string[]): string {
  return roots.includes('.') ? '.' : (roots.find((root) => !/\be2e\b/.test(root)) ?? roots[0]!);
}

function nxVersion(disk: Disk): Version {
  const nx = disk.json('node_modules/nx/package.json') ?? disk.json('.nx/installation/node_modules/nx/package.json');
  const [major = 0, minor = 0] = String(nx?.['version'] ?? 0)
    .split('.')
    .map(Number);
  return { major, minor };
}

function isAffectedByProject({ major }: Version, disk: Disk): boolean {
  const affected = disk.json('nx.json')?.['affected'];
  return major < 24 || (isRecord(affected) && affected['legacy'] === true);
}

/** `^default` would miss whatever the workspace's own `default` leaves out, so it is only for an Nx that knows no better. */
function dependencyInputs({ major, minor }: Version): Inputs {
  const all = { fileset: PROJECT_FILES, dependencies: true } as const;
  return major > 22 || (major === 22 && minor >= 7) ? [all] : ['^default', all];
}

/** The same on every machine wherever it can be, since Nx hashes the command. */
function fingerprintCommand(workspaceRoot: string, config: string | undefined): string {
  const linked = 'node_modules/nx-strata/dist/plugin.js';
  const script = existsSync(join(workspaceRoot, linked)) ? linked : relative(workspaceRoot, __filename);
  // Nx's shell on Windows keeps quotes, so they are only for a path that needs them.
  const word = (path: string): string => (/^[\w./@+-]+$/.test(path) ? path : `"${path}"`);
  return ['node --no-warnings', word(script.replaceAll('\\', '/')), ...(config ? [word(config)] : [])].join(' ');
}
