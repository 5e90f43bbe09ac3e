import type { ExecutorContext, TargetConfiguration } from '@nx/devkit';
import { stewardOf } from '@nx-strata/check';
import { type Finding, getOrAdd, type Hop, leadsOutsideProjects, once, type Workspace } from '@nx-strata/model';
import { EXECUTOR } from '../../plugin/names';
import { filesBehind } from '../../plugin/reach';

/** Of a baselined finding, only the projects are known. */
type Reported = Pick<Finding, 'projects'> & Partial<Finding>;

/** Says which projects' tasks report a finding. */
export class Reporters {
  /** Answers for the files in no project, and for the projects that have no task. */
  readonly steward: string | undefined;
  /** The projects that have no such target. */
  readonly orphans: string[];
  /** The projects that have a task to report with. For the plugin's `workspaceProject`, a task in this very run. */
  readonly #able: Set<string>;

  constructor(
    private readonly workspace: Workspace,
    { projectGraph, taskGraph }: ExecutorContext,
    running: string[],
  ) {
    const { graph } = workspace;
    const ours = (name: string): TargetConfiguration[] =>
      Object.values(projectGraph.nodes[name]?.data.targets ?? {}).filter(({ executor }) => executor === EXECUTOR);
    const able = graph.projects.filter(({ name }) => running.includes(name) || ours(name).length > 0);
    this.steward = stewardOf(able);
    const hasTask = new Set(able);
    this.orphans = graph.projects.filter((project) => !hasTask.has(project)).map(({ name }) => name);
    const inRun = (): string[] =>
      Object.values(taskGraph?.tasks ?? {})
        .filter(
          ({ target }) => projectGraph.nodes[target.project]?.data.targets?.[target.target]?.executor === EXECUTOR,
        )
        .map(({ target }) => target.project);
    const standsIn = ours(this.steward ?? '').some(({ metadata }) => metadata?.['standsIn']);
    this.#able = new Set(standsIn ? [...running, ...inRun()] : able.map(({ name }) => name));
  }

  of(finding: Reported): string[] {
    const owners = finding.projects.filter((name) => this.#able.has(name));
    const needsSteward = owners.length === 0 || this.#restsOnLooseFile(finding);
    return needsSteward && this.steward && !owners.includes(this.steward) ? [...owners, this.steward] : owners;
  }

  byProject<Item extends Reported>(findings: Item[]): Map<string, Item[]> {
    const groups = new Map<string, Item[]>();
    for (const finding of findings) for (const name of this.of(finding)) getOrAdd(groups, name, () => []).push(finding);
    return groups;
  }

  /** An edit to a file in no project affects the steward alone, so it must report what such an edit can cause. */
  #restsOnLooseFile({ rule, file, path = [], members = [], entries = [], projects }: Reported): boolean {
    if (!rule || !file) return false;
    const { graph } = this.workspace;
    const isLooseSource = (one: string): boolean => graph.file(one) !== undefined && !graph.projectAt(one);
    if ([file, ...path.flatMap((hop) => [hop.file, hop.target]), ...members, ...entries].some(isLooseSource))
      return true;
    const leavesProjects = ({ file: from, specifier }: Hop): boolean =>
      graph.file(from)?.imports.some((edge) => edge.specifier === specifier && leadsOutsideProjects(edge)) ?? false;
    if (path.some(leavesProjects)) return true;
    // What an entry loads decides the order, and what a config imports decides its content.
    if (rule.startsWith('load-order')) return entries.some((entry) => this.#behindLoose().has(entry));
    if (rule === 'bundler-entry') return this.#behindLoose().has(file);
    return rule.startsWith('federation-') && projects.some((name) => this.#looselyConfigured().has(name));
  }

  readonly #behindLoose = once(() => filesBehind(this.workspace.graph, leadsOutsideProjects));

  readonly #looselyConfigured = once(() => {
    const { graph, config } = this.workspace;
    const isLoose = (file: string): boolean =>
      file !== config.file && (!graph.projectAt(file) || this.#behindLoose().has(file));
    const loose = graph.federation.microfrontends.filter(({ configFiles, remotes }) =>
      [...configFiles, ...remotes.map(({ at }) => at.file)].some(isLoose),
    );
    return new Set(loose.map(({ project }) => project.name));
  });
}
