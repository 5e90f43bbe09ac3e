import type * as Advice from '@nx-strata/advice';
import { compare, type Finding, possibleExamples, severityOf, type Violation, type Workspace } from '@nx-strata/model';
import { findFaults } from '@nx-strata/rules';
import { debtsOf } from './baseline/debts';
import { excuse } from './baseline/excuse';
import { readBaseline } from './baseline/file';
import { certaintyUnder, staleViolations, unusedEntries } from './baseline/stale';
import { type Judgement, judgementOf } from './judgement';
import { withTheirCauses } from './stale-causes';

export interface JudgeOptions {
  /** False reports what the baseline would excuse too. */
  baseline?: boolean;
  /** False is quicker, and leaves out the advice. `examples` leaves out some of what the text would not show. */
  advice?: boolean | 'examples';
}

/** Runs the rules, the exceptions and the advice on the whole workspace. */
export function judge(workspace: Workspace, options: JudgeOptions): Judgement {
  const { open, excused } = violationsOf(workspace, options);
  const violations = open.toSorted(byPlace);
  const findings = findingsOf(workspace, violations, options.advice ?? true);
  const { projects, files } = workspace.graph;
  const size = {
    projects: projects.length,
    files: files.length,
    imports: files.reduce((sum, file) => sum + file.imports.length, 0),
  };
  return judgementOf(
    size,
    findings,
    excused?.map((violation) => ({ projects: violation.projects })),
  );
}

function findingsOf(workspace: Workspace, violations: Violation[], advice: JudgeOptions['advice']): Finding[] {
  if (!advice || violations.every(({ rule }) => rule === 'stale-exception'))
    return violations.map((violation) => toFinding(violation, workspace));
  const bare = violations.map((violation) => toFinding(violation, workspace, []));
  const shown = possibleExamples(bare);
  const examples = new Set(violations.filter((_, at) => shown.has(bare[at]!)));
  const { advise } = require('@nx-strata/advice') as typeof Advice;
  const finish = advise(workspace, violations, (violation) => !examples.has(violation));
  if (advice !== 'examples') finish();
  return violations.map((violation, at) =>
    advice !== 'examples' || examples.has(violation) ? toFinding(violation, workspace) : bare[at]!,
  );
}

function violationsOf(workspace: Workspace, options: JudgeOptions): { open: Violation[]; excused?: Violation[] } {
  const baseline = options.baseline === false ? undefined : readBaseline(workspace);
  const faults = findFaults(workspace);
  const inPlace = faults.staleExceptions(certaintyUnder(workspace, baseline));
  if (!baseline) return { open: [...faults.violations, ...withTheirCauses(workspace, inPlace)] };

  const debts = debtsOf(faults);
  const { open, excused } = excuse(workspace, debts, baseline);
  const judgesEntries = severityOf(workspace.config, 'stale-exception', 'baseline') !== 'off';
  const unused = judgesEntries ? [...unusedEntries(workspace, debts, baseline)] : [];
  const stale = unused.filter(([, disuse]) => disuse === 'stale').map(([entry]) => entry);
  const lapsed = withTheirCauses(workspace, [...inPlace, ...staleViolations(workspace, stale, baseline)]);
  return { open: [...open, ...lapsed], excused };
}

function byPlace(a: Violation, b: Violation): number {
  const place = compare(a.file, b.file) || a.line - b.line || a.column - b.column;
  return place || compare(a.rule, b.rule) || compare(a.kind, b.kind) || compare(a.message, b.message);
}

function toFinding(violation: Violation, { config }: Workspace, suggestions = violation.suggestions ?? []): Finding {
  const { rule, kind, message, file, line, column, length, projects, members, details } = violation;
  const { path = [], entries = [] } = violation;
  const severity = severityOf(config, rule, kind) === 'error' ? 'error' : 'warn';
  return {
    rule,
    kind,
    severity,
    message,
    file,
    line,
    column,
    length,
    projects,
    members,
    path,
    entries,
    details,
    suggestions,
  };
}
