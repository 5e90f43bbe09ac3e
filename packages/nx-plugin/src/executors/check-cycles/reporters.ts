import type { ExecutorContext, TargetConfiguration } from '@nx/devkit';
import { stewardOf } from '@nx-strata/check';
import { type Finding, getOrAdd, type Graph, groupBy, once } from '@nx-strata/model';
import { EXECUTOR } from '../../plugin/names';
import { filesBehind } from '../../plugin/reach';

/** Says which projects' tasks report a finding. */
export class Reporters {
  /** Answers for the files in no project, and for the projects that have no task. */
  readonly steward: string | undefined;
  /** The projects that have no such target. */
  readonly orphans: string[];
  /** The projects that have a task to report with. For the plugin's `workspaceProject`, a task in this very run. */
  readonly #able: Set<string>;

  constructor(
    private readonly graph: Graph,
    { projectGraph, taskGraph }: ExecutorContext,
    running: string[],
  ) {
    const ours = (name: string): TargetConfiguration[] =>
      Object.values(projectGraph.nodes[name]?.data.targets ?? {}).filter(({ executor }) => executor === EXECUTOR);
    const able = graph.projects.filter(({ name }) => running.includes(name) || ours(name).length > 0);
    const marked = (mark: string): string | undefined =>
      able.find(({ name }) => ours(name).some(({ metadata }) => metadata?.[mark]))?.name;
    this.steward = marked('steward') ?? stewardOf(able);
    const hasTask = new Set(able);
    this.orphans = graph.projects.filter((project) => !hasTask.has(project)).map(({ name }) => name);
    const inRun = (): string[] =>
      Object.values(taskGraph?.tasks ?? {})
        .filter(
          ({ target }) => projectGraph.nodes[target.project]?.data.targets?.[target.target]?.executor === EXECUTOR,
        )
        .map(({ target }) => target.project);
    this.#able = new Set(marked('standsIn') ? [...running, ...inRun()] : able.map(({ name }) => name));
  }

  of(finding: Pick<Finding, 'projects'> & Partial<Finding>): string[] {
    const owners = finding.projects.filter((name) => this.#able.has(name));
    const needsSteward = owners.length === 0 || this.#restsOnLooseFile(finding);
    return needsSteward && this.steward && !owners.includes(this.steward) ? [...owners, this.steward] : owners;
  }

  byProject<Item extends Pick<Finding, 'projects'>>(findings: Item[]): Map<string, Item[]> {
    const groups = new Map<string, Item[]>();
    for (const finding of findings) for (const name of this.of(finding)) getOrAdd(groups, name, () => []).push(finding);
    return groups;
  }

  /** An edit to a file in no project affects the steward alone, so it must report what such an edit can cause. */
  #restsOnLooseFile({
    rule,
    file,
    path = [],
    members = [],
    entries = [],
    projects,
  }: Pick<Finding, 'projects'> & Partial<Finding>): boolean {
    if (!rule || !file) return false;
    const isLoose = (one: string): boolean => this.graph.file(one) !== undefined && !this.graph.projectAt(one);
    if ([file, ...path.flatMap((hop) => [hop.file, hop.target]), ...members, ...entries].some(isLoose)) return true;
    // What an entry loads decides the order, and what a bundler config imports decides its content.
    if (rule.startsWith('load-order')) return entries.some((entry) => this.#behindLoose().has(entry));
    return /^(?:federation|bundler)-/.test(rule) && projects.some((name) => this.#sharedConfigs().has(name));
  }

  readonly #behindLoose = once(() => filesBehind(this.graph, ({ target }) => target !== null && !target.project));

  readonly #sharedConfigs = once(() =>
    groupBy(
      [...this.#behindLoose()].filter((path) => /(?:federation|webpack|rspack|rsbuild|vite|next)[^/]*$/.test(path)),
      (path) => this.graph.projectAt(path)?.name,
    ),
  );
}
