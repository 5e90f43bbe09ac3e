import type * as Advice from '@nx-strata/advice';
import {
  compare,
  type Finding,
  type Graph,
  type Report,
  severityOf,
  type Violation,
  type Workspace,
} from '@nx-strata/model';
import { findFaults } from '@nx-strata/rules';
import { debtsOf } from './baseline/debts';
import { excuse } from './baseline/excuse';
import { readBaseline } from './baseline/file';
import { certaintyUnder, staleViolations, unusedEntries } from './baseline/stale';
import { selector } from './selection';

export interface CheckScope {
  /** Patterns as for `nx run-many -p`. The whole workspace is analysed either way. */
  projects?: readonly string[];
  /** False reports what the baseline would excuse too. */
  baseline?: boolean;
  /** False leaves the findings without suggestions, which is quicker. */
  advice?: boolean;
}

export interface Judgement {
  report: Report;
  /** The findings that the baseline excuses, for counting them by project. Undefined without a baseline. */
  baselined?: Pick<Finding, 'projects'>[];
}

/** The one check behind the bin, the executor and the API. */
export function checkWorkspace(workspace: Workspace, scope: CheckScope = {}): Report {
  return judgeWorkspace(workspace, scope).report;
}

export function judgeWorkspace(workspace: Workspace, scope: CheckScope = {}): Judgement {
  const isSelected = selector(scope.projects, workspace.graph.projects);
  const { open, excused } = violationsOf(workspace, scope);
  const violations = open.filter(isSelected).sort(byPlace);
  const baselined = excused?.filter(isSelected);
  if (scope.advice !== false && violations.some(({ rule }) => rule !== 'stale-exception'))
    (require('@nx-strata/advice') as typeof Advice).advise(workspace, violations);
  const findings = violations.map((violation) => toFinding(violation, workspace));
  return { report: reportOf(workspace.graph, findings, baselined?.length), baselined };
}

function violationsOf(workspace: Workspace, scope: CheckScope): { open: Violation[]; excused?: Violation[] } {
  const baseline = scope.baseline === false ? undefined : readBaseline(workspace);
  const faults = findFaults(workspace);
  const inPlace = faults.staleExceptions(certaintyUnder(workspace, baseline));
  if (!baseline) return { open: [...faults.violations, ...inPlace] };

  const debts = debtsOf(faults);
  const { open, excused } = excuse(workspace, debts, baseline);
  const judgesEntries = severityOf(workspace.config, 'stale-exception', 'baseline') !== 'off';
  const unused = judgesEntries ? [...unusedEntries(workspace, debts, baseline)] : [];
  const stale = unused.filter(([, disuse]) => disuse === 'stale').map(([entry]) => entry);
  return { open: [...open, ...inPlace, ...staleViolations(workspace, stale, baseline)], excused };
}

export function reportOf(graph: Graph, findings: Finding[], baselined?: number): Report {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const imports = graph.files.reduce((sum, file) => sum + file.imports.length, 0);
  const summary = {
    projects: graph.projects.length,
    files: graph.files.length,
    imports,
    errors,
    warnings: findings.length - errors,
    ...(baselined !== undefined && { baselined }),
  };
  return { version: 1, summary, findings };
}

function byPlace(a: Violation, b: Violation): number {
  const place = compare(a.file, b.file) || a.line - b.line || a.column - b.column;
  return place || compare(a.rule, b.rule) || compare(a.kind, b.kind) || compare(a.message, b.message);
}

function toFinding(violation: Violation, { config }: Workspace): Finding {
  const { rule, kind, message, file, line, column, length, projects, members, details } = violation;
  const { path = [], entries = [], suggestions = [] } = violation;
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
