import { baselinePath, checkWorkspace, draftBaseline } from '@nx-strata/check';
import { assignLayers, type ConfigFile, type Report, StrataError, type Workspace } from '@nx-strata/model';
import { parseConfig } from '@nx-strata/workspace';
import { carryOver } from './carry-over';
import { proposeLayers } from './propose-layers';

const SCHEMA = './node_modules/nx-strata/dist/strata.schema.json';

/** What `init` has learnt of a workspace. Nothing is written yet. */
export interface Survey {
  /** Absent when the workspace has a config already. */
  config?: { file: string; text: string };
  notes: string[];
  /** What a check will find once the config is there. */
  report: Report;
  /** Absent when there is nothing to record, or there is a baseline already. */
  baseline?: { file: string; text: string };
}

export function survey(found: Workspace): Survey {
  const { workspace, config, notes } = found.config.exists ? keepConfig(found) : proposeConfig(found);
  const report = checkWorkspace(workspace, { advice: false });
  const isWanted =
    report.summary.baselined === undefined && report.findings.some(({ rule }) => rule !== 'stale-exception');
  const baseline = isWanted ? { file: baselinePath(workspace).file, text: draftBaseline(workspace).text } : undefined;
  return { config, notes, report, baseline };
}

type Start = Pick<Survey, 'config' | 'notes'> & { workspace: Workspace };

function keepConfig(workspace: Workspace): Start {
  const { config, graph } = workspace;
  const lacksConstraints = !config.depConstraints && carryOver(graph.sources).config.depConstraints;
  const hint = lacksConstraints
    ? " It has none of the lint rule's depConstraints, which can be pasted in as they are."
    : '';
  return { workspace, notes: [`Kept ${config.file} as it is.${hint}`] };
}

function proposeConfig({ root, graph, config: { file }, read }: Workspace): Start {
  const carried = carryOver(graph.sources);
  const layers = proposeLayers(graph, carried.config.depConstraints);
  const load = (content: ConfigFile): Start => {
    const text = `${JSON.stringify({ $schema: SCHEMA, ...content }, null, 2)}\n`;
    const config = parseConfig(file, text);
    // This config is not on the disk yet, so the cache would file its result under the wrong one.
    const remember: Workspace['remember'] = (_key, compute) => compute();
    const workspace = { root, graph, config, layering: assignLayers(graph, config), read, remember };
    return { workspace, config: { file, text }, notes: [] };
  };

  // An ignored pair becomes an entry for each direction, and one that excuses nothing would fail the check.
  const { allow, ...rest } = carried.config;
  const isNeeded = (index: number, { workspace }: Start, { findings }: Report): boolean =>
    !findings.some(({ kind, line }) => kind === 'allow' && line === workspace.config.locate(['allow', index]).line);
  const trial = allow?.some((entry) => typeof entry !== 'string') ? load(carried.config) : undefined;
  const verdict = trial && checkWorkspace(trial.workspace, { advice: false, baseline: false });
  const needed = allow?.filter((_, index) => !trial || !verdict || isNeeded(index, trial, verdict));
  const content = needed?.length ? { ...carried.config, allow: needed } : rest;

  try {
    return { ...load({ ...layers.config, ...content }), notes: [...carried.notes, ...layers.notes] };
  } catch (error) {
    // A project can be named so that a tag's pattern selects it. A config that cannot be loaded is worse than no layers.
    if (!(error instanceof StrataError)) throw error;
    return { ...load(content), notes: carried.notes };
  }
}
