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
import { runRules } from '@nx-strata/rules';
import { selector } from './selection';

export interface CheckScope {
  /** Patterns as for `nx run-many -p`. The whole workspace is analysed either way. */
  projects?: readonly string[];
}

/** The one check behind the bin, the executor and the API. */
export function checkWorkspace(workspace: Workspace, scope: CheckScope = {}): Report {
  const { graph, config } = workspace;
  const isSelected = selector(scope.projects, graph.projects);
  const violations = runRules({ ...workspace, excused: () => false })
    .filter((violation) => severityOf(config, violation.rule, violation.kind) !== 'off' && isSelected(violation))
    .sort(byPlace);
  if (violations.length > 0) (require('@nx-strata/advice') as typeof Advice).advise(workspace, violations);
  return reportOf(
    graph,
    violations.map((violation) => toFinding(violation, workspace)),
  );
}

export function reportOf(graph: Graph, findings: Finding[]): Report {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const imports = graph.files.reduce((sum, file) => sum + file.imports.length, 0);
  const summary = {
    projects: graph.projects.length,
    files: graph.files.length,
    imports,
    errors,
    warnings: findings.length - errors,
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
