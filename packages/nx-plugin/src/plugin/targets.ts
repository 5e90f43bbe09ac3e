import type { CreateNodesResult, TargetConfiguration } from '@nx/devkit';
import { sortedUnique } from '@nx-strata/model';
import { existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { Disk } from './disk';
import { EXECUTOR, RUN_VARIABLE } from './names';
import type { PluginOptions } from './options';
import { projectRoots } from './project-roots';
import { ROOT_FILES, SharedFiles } from './shared-files';

type Inputs = NonNullable<TargetConfiguration['inputs']>;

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
  const shared = new SharedFiles(new Set(projects.keys()), config ?? 'strata.json', disk);
  const steward = workspaceProject ? undefined : stewardRoot([...projects.keys()]);
  const common: Inputs = [
    PROJECT_FILES,
    ...dependencyInputs(disk),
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

  const results = [...projects].map(([root, file]): [string, CreateNodesResult] => {
    const own = [...shared.of(root, file), ...(root === steward ? shared.loose() : [])];
    const [named, direct] = workspaceProject ? [[...ROOT_FILES, ...own], []] : [ROOT_FILES, own];
    const targets = { [targetName]: target([...common, ...rooted(direct)], root === steward) };
    return [file, { projects: { [root]: { namedInputs: { strata: rooted(named) }, targets } } }];
  });
  if (workspaceProject) {
    const all = [...ROOT_FILES, ...shared.loose(), ...[...projects].flatMap(([root, file]) => shared.of(root, file))];
    // It stands in for whichever tasks a run lacks, so its result depends on more than its inputs.
    const standIn = { ...target(rooted(all), true), cache: false };
    standIn.metadata!['standsIn'] = true;
    const project = { name: workspaceProject, targets: { [targetName]: standIn } };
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

/** `^default` would miss whatever the workspace's own `default` leaves out, so it is only for an Nx that knows no better. */
function dependencyInputs(disk: Disk): Inputs {
  const nx = disk.json('node_modules/nx/package.json') ?? disk.json('.nx/installation/node_modules/nx/package.json');
  const [major = 0, minor = 0] = String(nx?.['version']).split('.').map(Number);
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
