import { type Config, type DepConstraint, memoize, type Project, tagsMatcher } from '@nx-strata/model';

const matcherOf = memoize(tagsMatcher);

export function hasTag({ tags }: Project, pattern: string): boolean {
  return matcherOf(pattern)(tags);
}

/** The constraints that bind each project. */
export function constraintFinder({ depConstraints = [] }: Config): (project: Project) => DepConstraint[] {
  return memoize((project) =>
    depConstraints.filter((constraint) => sourceTagsOf(constraint).every((tag) => hasTag(project, tag))),
  );
}

/** How a message starts: `a project tagged "scope:shop" and "type:ui"`. */
export function boundProjects(constraint: DepConstraint): string {
  return constraint.sourceTag === '*' ? 'a project' : `a project tagged ${quoted(sourceTagsOf(constraint), 'and')}`;
}

export function quoted(tags: readonly string[], joiner: 'and' | 'or'): string {
  const words = tags.map((tag) => `"${tag}"`);
  return words.length < 2 ? words.join('') : `${words.slice(0, -1).join(', ')} ${joiner} ${words.at(-1)}`;
}

export function reasonsOf({ reason }: DepConstraint): string[] {
  return reason ? [`Reason: ${reason}`] : [];
}

function sourceTagsOf({ sourceTag, allSourceTags }: DepConstraint): string[] {
  return allSourceTags ?? [sourceTag!];
}
