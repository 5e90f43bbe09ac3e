import { globMatcher } from './globs';
import type { Project } from './graph';
import { didYouMean } from './words';

/** Selects projects as `nx run-many -p` does: by name, glob, `tag:`, `directory:` and `!`. */
export function matchProjects(patterns: readonly string[], projects: readonly Project[]): Project[] {
  const selected = new Set(patterns[0]?.startsWith('!') ? projects : []);
  for (const pattern of patterns) {
    const negated = pattern.startsWith('!');
    for (const project of matchOne(negated ? pattern.slice(1) : pattern, projects)) {
      if (negated) selected.delete(project);
      else selected.add(project);
    }
  }
  return projects.filter((project) => selected.has(project));
}

/** A hint for patterns that selected nothing. */
export function nearestPattern(patterns: readonly string[], projects: readonly Project[]): string {
  const valid = projects.flatMap(({ name, tags }) => [name, ...tags.map((tag) => `tag:${tag}`)]);
  const hintFor = (pattern: string): string =>
    valid.includes(`tag:${pattern}`) ? ` Did you mean "tag:${pattern}"?` : didYouMean(pattern, valid);
  return patterns.map(hintFor).find(Boolean) ?? '';
}

function matchOne(pattern: string, projects: readonly Project[]): readonly Project[] {
  const named = projects.find((project) => project.name === pattern);
  if (named) return [named];
  const [, label, value = pattern] = /^(name|tag|directory):(.*)$/.exec(pattern) ?? [];
  if (value === '*') return projects;
  if (label === 'tag') return projects.filter((project) => project.tags.some(globMatcher(value)));
  const byName = label === 'directory' ? [] : matchNames(value, projects);
  if (byName.length > 0 || label === 'name') return byName;
  const matches = globMatcher(value.replaceAll('\\', '/'));
  return projects.filter((project) => matches(project.root));
}

function matchNames(value: string, projects: readonly Project[]): Project[] {
  const exact = projects.filter((project) => globMatcher(value)(project.name));
  if (exact.length > 0 || /[*|{}()[]/.test(value)) return exact;
  // Nx lets `ui` stand for `@acme/ui`, but not for `ui-e2e`.
  const word = new RegExp(`(?<![@a-z0-9-])${value.replace(/[.+?^$\]\\]/g, '\\$&')}(?![@a-z0-9-])`, 'i');
  return projects.filter((project) => word.test(project.name));
}
