// Tags that keep a new library within the workspace's `depConstraints`.
import { type DepConstraint, isRegExpPattern, type Project, tagsMatcher, type Workspace } from '@nx-strata/model';
import type { MovePlan } from '../move/plan';

function appliesTo({ sourceTag, allSourceTags = [sourceTag!] }: DepConstraint, tags: readonly string[]): boolean {
  return allSourceTags.every((tag) => tagsMatcher(tag)(tags));
}

function allows(
  { onlyDependOnLibsWithTags: only, notDependOnLibsWithTags: not = [] }: DepConstraint,
  tags: readonly string[],
): boolean {
  const matches = (pattern: string): boolean => tagsMatcher(pattern)(tags);
  return !not.some(matches) && (!only || only.some(matches) || (only.length === 0 && tags.length === 0));
}

/** `given` with the tags added that the library's users ask for, and whether that satisfies every constraint. */
export function withConstraintTags(
  { config }: Workspace,
  plan: MovePlan,
  given: readonly string[],
  mayAdd: (tags: string[]) => boolean,
): { tags: string[]; fits: boolean } {
  const constraints = config.depConstraints ?? [];
  const projectsIn = (all: (Project | undefined)[]): Project[] => [...new Set(all)].filter((project) => !!project);
  const users = projectsIn([...plan.users].map(({ project }) => project));
  const used = projectsIn(plan.selection.needs.map(({ edge }) => edge.toProject));
  const demands = constraints.filter((constraint) => users.some(({ tags }) => appliesTo(constraint, tags)));
  const faults = (tags: string[]): number => {
    const own = constraints.filter((constraint) => appliesTo(constraint, tags));
    // Nx lets a project that no constraint covers depend on nothing.
    const isUncovered = constraints.length > 0 && own.length === 0 && used.length > 0;
    const unmet = demands.filter((constraint) => !allows(constraint, tags));
    return (
      unmet.length +
      Number(isUncovered) +
      own.filter((constraint) => !used.every((project) => allows(constraint, project.tags))).length
    );
  };
  const offered = [
    ...new Set([
      ...demands.flatMap((constraint) => constraint.onlyDependOnLibsWithTags ?? []),
      ...constraints.flatMap(({ sourceTag }) => sourceTag ?? []),
    ]),
  ]
    .filter((tag) => !tag.includes('*') && !isRegExpPattern(tag))
    // Among equals, the tag that the most constraints allow is the one for shared code.
    .map((tag) => ({ tag, allowed: constraints.filter((constraint) => allows(constraint, [tag])).length }))
    .sort((a, b) => b.allowed - a.allowed);
  let tags = [...given];
  while (faults(tags) > 0) {
    const [best] = offered
      .map(({ tag }) => [...tags, tag])
      .filter(mayAdd)
      .sort((a, b) => faults(a) - faults(b));
    if (!best || faults(best) >= faults(tags)) break;
    tags = best;
  }
  return { tags, fits: faults(tags) === 0 };
}
