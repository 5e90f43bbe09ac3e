// The package's main entry. Whatever it exports is public.
import { didYouMean, isRecord, type Report, StrataError } from '@nx-strata/model';
import { checkWorkspace } from './check-workspace';
import { readNxGraph } from './nx-graph';
import { enclosingWorkspace, withWorkspace } from './open-workspace';

export { StrataError } from '@nx-strata/model';
export type {
  ConfigFile,
  Finding,
  Hop,
  Report,
  RuleName,
  Severity,
  Suggestion,
  SuggestionKind,
  Summary,
} from '@nx-strata/model';

export interface CheckOptions {
  /** The workspace's folder. The default is the workspace that holds the current folder. */
  root?: string;
  /** The config to use in place of strata.json, relative to the root or absolute. */
  config?: string;
  /** Report only these projects' findings. Patterns as for `nx run-many -p`. */
  projects?: readonly string[];
  /** Read projects from the workspace's files, without Nx. */
  standalone?: boolean;
  /** False neither reads nor writes the cache. */
  cache?: boolean;
  /** False reports what the baseline excuses too. */
  baseline?: boolean;
}

const OPTION_TYPES = {
  root: 'string',
  config: 'string',
  projects: 'list of strings',
  standalone: 'boolean',
  cache: 'boolean',
  baseline: 'boolean',
} satisfies Record<keyof CheckOptions, string>;

/**
 * Checks a workspace, and resolves to what `nx-strata check --format json` prints. It rejects with a
 * `StrataError` where the bin would exit 2. Findings never reject it.
 */
export async function check(options: CheckOptions = {}): Promise<Report> {
  validate(options);
  const { root = enclosingWorkspace(process.cwd()), config, projects, standalone, cache, baseline } = options;
  const nxGraph = standalone ? undefined : readNxGraph;
  return withWorkspace({ root, config, cache, nxGraph }, (workspace) =>
    checkWorkspace(workspace, { projects, baseline }),
  );
}

/** A script in plain JavaScript with a misspelt option would otherwise check the wrong thing, and pass. */
function validate(options: unknown): void {
  if (!isRecord(options)) throw new StrataError('check() takes an object of options, such as { root }.');
  const types = new Map(Object.entries(OPTION_TYPES));
  for (const [name, value] of Object.entries(options)) {
    const wanted = types.get(name);
    if (!wanted) throw new StrataError(`check() has no option "${name}".${didYouMean(name, [...types.keys()])}`);
    const isList = Array.isArray(value) && value.every((item) => typeof item === 'string');
    if (value !== undefined && (isList ? 'list of strings' : typeof value) !== wanted)
      throw new StrataError(`The option "${name}" must be a ${wanted}.`);
  }
}
