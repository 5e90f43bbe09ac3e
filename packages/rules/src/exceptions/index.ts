import {
  type DeclaredEdge,
  getOrAdd,
  groupBy,
  type Import,
  isEnabled,
  memoize,
  type RuleContext,
  type RuleName,
  severityOf,
  type SourceFile,
  type Violation,
  type Workspace,
} from '@nx-strata/model';
import { runRules } from '../run-rules';
import { allowExceptions } from './allow';
import type { Certainty } from './certainty';
import { commentExceptions } from './comments';
import type { Exception } from './exception';
import { CYCLE_RULES, type Tangle, tangleReader } from './tangles';

export interface Faults {
  /** What the rules that are on have found, less what comments and `allow` excuse. */
  violations: Violation[];
  tangleOf(cycle: Violation): Tangle;
  /** The comments and `allow` entries that excuse nothing, or are badly written. */
  staleExceptions(isCertain: Certainty): Violation[];
}

/** Runs the rules under the exceptions that are made in place. */
export function findFaults(workspace: Workspace): Faults {
  const { graph, config } = workspace;
  const comments = commentExceptions(graph);
  const allowed = allowExceptions(workspace);
  const byFile = groupBy(comments.exceptions, ({ file }) => file);
  const concerning = memoize((file: SourceFile) => [
    ...(byFile.get(file.path) ?? []),
    ...allowed.filter((one) => one.appliesTo?.(file) ?? true),
  ]);
  const covering = (rule: RuleName, edge: Import | DeclaredEdge): Exception[] =>
    'by' in edge
      ? allowed.filter((one) => one.rules.includes(rule) && one.coversDeclared?.(edge))
      : concerning(edge.from).filter((one) => one.rules.includes(rule) && one.covers(edge));
  const used = new Set<Exception>();
  const use = (exceptions: Exception[]): boolean => {
    for (const exception of exceptions) used.add(exception);
    return exceptions.length > 0;
  };
  const hasAny = byFile.size + allowed.length > 0;
  const excusedCycles = new Map<RuleName, Import[]>();
  const isExcused = (rule: RuleName, edge: Import | DeclaredEdge): boolean => {
    if (!hasAny) return false;
    const exceptions = covering(rule, edge);
    if (!CYCLE_RULES.has(rule)) return use(exceptions);
    // These ask about every import that may lie on a cycle, which does not show that an exception is needed.
    if (exceptions.some(({ stale }) => stale))
      getOrAdd(excusedCycles, rule, () => []).push(...('by' in edge ? [] : [edge]));
    return exceptions.length > 0;
  };
  const isOn = ({ rule, kind }: Violation): boolean => severityOf(config, rule, kind) !== 'off';
  // The others are about an import, which was asked about, and not about all that shares its line.
  const isExcusedByLine = ({ rule, file, line, column, chain }: Violation): boolean =>
    !CYCLE_RULES.has(rule) &&
    !(chain?.[0]?.from.path === file && chain[0].line === line && chain[0].column === column) &&
    use((byFile.get(file) ?? []).filter((one) => one.rules.includes(rule) && one.coversLine?.(line)));

  const context: RuleContext = { ...workspace, excused: isExcused };
  const violations = runRules(context, (rule) => rule !== 'project-cycle' && rule !== 'syntax');
  // An allowed dependency is allowed in the package.json that states it too.
  const declared = graph.declared.filter((edge) => !isExcused('project-cycle', edge));
  const projectCycles = runRules({ ...context, graph: { ...graph, declared } }, (rule) => rule === 'project-cycle');
  // Last, since any rule may be the first to open a file that cannot be read.
  const unreadable = runRules(context, (rule) => rule === 'syntax');

  /** Finds the cycles again without exceptions. One is needed if it covers an edge of such a cycle. */
  const markCycleExceptions = (rule: RuleName): void => {
    const bareTangleOf = tangleReader(workspace, () => false);
    const cycles = runRules({ ...workspace, excused: () => false }, (other) => other === rule);
    for (const cycle of cycles.filter((found) => found.rule === rule && isOn(found))) {
      for (const edge of bareTangleOf(cycle).edges)
        for (const evidence of [...edge.imports, ...edge.declared]) use(covering(rule, evidence));
      // An edge between microfrontends may run through libraries, by any number of ways.
      const onTheWay = (edge: Import): boolean => cycle.projects.includes(edge.from.project?.name ?? '');
      for (const edge of rule === 'federation-cycle' ? excusedCycles.get(rule)! : [])
        if (onTheWay(edge)) use(covering(rule, edge));
    }
  };

  return {
    violations: [...violations, ...projectCycles, ...unreadable].filter(
      (found) => !isExcusedByLine(found) && isOn(found),
    ),
    tangleOf: tangleReader(workspace, isExcused),
    staleExceptions(isCertain) {
      for (const rule of excusedCycles.keys()) markCycleExceptions(rule);
      const isStale = (exception: Exception): boolean => {
        const rules = exception.rules.filter((rule) => isEnabled(config, rule));
        return !used.has(exception) && rules.length > 0 && rules.every((rule) => isCertain(rule, exception.file));
      };
      const stale = [...comments.exceptions, ...allowed].filter(isStale).flatMap((one) => one.stale?.() ?? []);
      return [...comments.faults, ...stale].filter(isOn);
    },
  };
}
