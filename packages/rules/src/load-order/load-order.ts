import { findEarlyReads, type Group } from '@nx-strata/load-order';
import {
  type Graph,
  isEnabled,
  memoize,
  ownersOf,
  type Rule,
  type RuleName,
  severityOf,
  sortedUnique,
  type Suggestion,
  type Violation,
} from '@nx-strata/model';
import { declaredName, storiesOf, type Story } from './story';
import { suggester } from './suggestions';
import { calleeOf, detailsOf, headline, pathOf } from './words';

/** Values that are used before they are initialised, when an entry point loads or if another file loaded first. */
export const loadOrder: Rule = ({ graph, config, excused }) => {
  const reads = findEarlyReads(graph, config, {
    risks: isEnabled(config, 'load-order-risk'),
    excused: (edge) => excused('load-order', edge),
  }).filter(({ isRisk, triggers: [trigger] }) => {
    const [rule, { kind, read }] = [ruleOf(isRisk), trigger!.hazard];
    return severityOf(config, rule, kind) !== 'off' && !(read.edge && excused(rule, read.edge));
  });

  const [suggest, projectsOf] = [suggester(), projectFinder(graph)];
  return storiesOf(graph, reads).map((story): Violation => {
    const { read, hazard, isRisk, starts } = story;
    const { line, column, owner, callee } = story.around(read);
    const isRecursion = hazard.kind === 'recursion';
    const what = isRecursion ? calleeOf(story) : `${(read.source?.file ?? story.late).path}#${declaredName(read)}`;
    let suggestions: Suggestion[] | undefined;
    return {
      rule: ruleOf(isRisk),
      kind: hazard.kind,
      message: headline(story),
      file: read.file.path,
      line,
      column,
      length: isRecursion ? callee?.length : read.length,
      projects: projectsOf(story),
      path: pathOf(story),
      entries: starts.map(({ path }) => path).sort(),
      details: detailsOf(story),
      // Checking a fix takes replays, which a finding that the baseline excuses can do without.
      get suggestions() {
        return (suggestions ??= suggest(story));
      },
      set suggestions(given) {
        suggestions = given;
      },
      subject: owner ? `${what} in ${owner}` : what,
    };
  });
};

function ruleOf(isRisk: boolean): RuleName {
  return isRisk ? 'load-order-risk' : 'load-order';
}

/** A change anywhere in the group, on the way from any entry, or in the called code could have caused a finding. */
function projectFinder(graph: Graph): (story: Story) => string[] {
  const ofGroup = memoize((group: Group) =>
    ownersOf(
      graph,
      group.timelines.flatMap(({ loads }) => loads),
    ),
  );
  return ({ triggers, read, calls }) => {
    const files = [read.file, read.moment.file, ...calls.map(({ into }) => into)];
    return sortedUnique([
      ...[...new Set(triggers.map(({ group }) => group))].flatMap(ofGroup),
      ...triggers.flatMap(({ owners }) => owners),
      ...files.flatMap(({ project }) => project?.name ?? []),
    ]);
  };
}
