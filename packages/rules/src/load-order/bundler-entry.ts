import { type Build, buildsIn, bundlerConfigs, type BundlerEntry } from '@nx-strata/load-order';
import {
  type Analysis,
  cyclicGroups,
  didYouMean,
  type Graph,
  type Hop,
  listOf,
  ownerAt,
  type Rule,
  shortestPath,
  sortedUnique,
  type SourceFile,
  type Violation,
} from '@nx-strata/model';
import type { Place } from '@nx-strata/source';

/** The `dependOn` settings that webpack and Rspack refuse. */
export const bundlerEntry: Rule = ({ graph }) => {
  const violations = bundlerConfigs(graph)
    .filter((config) => mentionsDependOn(graph, config))
    .flatMap((config) => buildsIn(graph, config))
    .flatMap((build) => checkBuild(graph, build));
  // Several configs may extend the one that is at fault.
  const distinct = new Map<string, Violation>();
  for (const violation of violations) {
    const key = `${violation.file}:${violation.line}:${violation.column} ${violation.subject}`;
    const projects = sortedUnique([...violation.projects, ...(distinct.get(key)?.projects ?? [])]);
    distinct.set(key, { ...violation, projects });
  }
  return [...distinct.values()];
};

/** A config may import the application itself, so only this many of the nearest files are searched. */
const MAX_CONFIG_FILES = 20;

export const namesDependOn: Analysis<boolean> = {
  name: 'names-depend-on',
  run: ({ text }) => text.includes('dependOn'),
  isOffset: () => false,
};

function mentionsDependOn({ sources }: Graph, config: SourceFile): boolean {
  const files = new Set([config]);
  for (const { imports, path } of files) {
    const data = imports.flatMap(({ resolution }) => (resolution.path?.endsWith('.json') ? resolution.path : []));
    if (sources.analyse(path, namesDependOn) || data.some((one) => sources.read(one)?.includes('dependOn')))
      return true;
    for (const { target } of imports) if (target && files.size < MAX_CONFIG_FILES) files.add(target);
  }
  return false;
}

function checkBuild(graph: Graph, { entries, files, isPartial }: Build): Violation[] {
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  const projects = sortedUnique(files.flatMap((path) => ownerAt(graph, path)));
  const violation = (kind: string, subject: string, at: Place, message: string, detail: string): Violation => {
    const { file, line, column, start, end } = at;
    const place = { file, line, column, length: end - start };
    return {
      rule: 'bundler-entry',
      kind,
      message,
      ...place,
      projects,
      subject: `${kind} ${subject}`,
      details: [detail],
    };
  };

  const found: Violation[] = [];
  for (const { name, dependOn, runtime } of entries) {
    for (const other of isPartial ? [] : dependOn.filter((one) => !byName.has(one.name))) {
      const message = `Entry "${name}" depends on "${other.name}", which is not an entry`;
      const detail = `The build fails. dependOn takes the names of entries, not paths.${didYouMean(other.name, [...byName.keys()])}`;
      found.push(violation('unknown', `${name} ${other.name}`, other.at, message, detail));
    }
    if (!runtime) continue;
    const detail =
      'The build fails. An entry uses the runtime of the entries that it depends on, so set runtime there.';
    found.push(violation('runtime', name, runtime, `Entry "${name}" sets both dependOn and runtime`, detail));
  }

  const successors = ({ dependOn }: BundlerEntry): BundlerEntry[] =>
    dependOn.flatMap(({ name }) => byName.get(name) ?? []);
  for (const group of cyclicGroups(entries, successors)) {
    const members = sortedUnique(group.map(({ name }) => name));
    const steps = shortestPath([group[0]!], (entry) => entry === group[0], {
      from: (entry) => entry.dependOn.map((other) => ({ from: entry.name, ...other })),
      target: ({ name }) => byName.get(name),
    })!;
    const path = steps.map(({ from, name, at: { file, line, column } }): Hop => {
      return {
        file,
        line,
        column,
        target: byName.get(name)!.at.file,
        kind: 'declared',
        note: `${from} depends on ${name}`,
      };
    });
    const names = listOf(members.map((name) => `"${name}"`));
    const message = members.length > 1 ? `Entries ${names} depend on each other` : `Entry ${names} depends on itself`;
    const detail =
      'The build fails, since none of them can load first. Put what they share in an entry that depends on none.';
    found.push({ ...violation('cycle', members.join(' '), steps[0]!.at, message, detail), members, path });
  }
  return found;
}
