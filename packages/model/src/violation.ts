import type { Config } from './config';
import type { Finding, Hop } from './finding';
import type { Graph, Import, SourceFile } from './graph';
import type { Layering } from './layering';
import type { RuleName } from './rule-table';

/** What rules, advice and reports work from. */
export interface Workspace {
  /** The same as `graph.root`. */
  root: string;
  /** Built on first use, like `layering`, since a result that is remembered needs neither. */
  readonly graph: Graph;
  config: Config;
  readonly layering: Layering;
  /** A file's text, for showing it. What a result depends on is read through `graph.sources`. */
  read(path: string): string | undefined;
  /**
   * The value of `compute`, from the cache while the workspace is the same in all that it looked at.
   * It must give plain JSON, and depend on nothing but the graph, the config and `key`.
   */
  remember<Value>(key: string, compute: () => Value): Value;
}

/** One edge inside a cycle's group, between two of its `members`. */
export interface CycleEdge {
  from: string;
  to: string;
  /** Empty for an edge that is only declared. */
  imports: Import[];
}

/** A finding as a rule makes it: without a severity, and with its evidence in the graph. */
export interface Violation
  extends
    Omit<Finding, 'severity' | 'path' | 'entries' | 'suggestions'>,
    Partial<Pick<Finding, 'path' | 'entries' | 'suggestions'>> {
  /** The offending import, followed by the rest of its chain. */
  chain?: Import[];
  /** For a cycle: every edge of its kind or below inside the group. */
  edges?: () => CycleEdge[];
  /** What tells it from others of its rule in its file, without a line or a message. For baselines. */
  subject?: string;
  /** For a stale exception: the rules that it excused from, and in which files. */
  lapsed?: { rules: readonly RuleName[]; files: readonly SourceFile[] };
}

export interface RuleContext extends Workspace {
  /**
   * Whether the user has excused this import from the rule. Asking marks the exception as used, so
   * ask only about an import that is at fault or lies on a cycle.
   */
  excused(rule: RuleName, edge: Import): boolean;
}

export type Rule = (context: RuleContext) => Violation[];

export function hopOf(edge: Import): Hop {
  const [from, to] = [edge.from.project, edge.toProject];
  return {
    file: edge.from.path,
    line: edge.line,
    column: edge.column,
    target: edge.resolution.path ?? edge.specifier,
    kind: edge.kind,
    specifier: edge.specifier,
    ...(from !== to && { from: from?.name, to: to?.name }),
  };
}

/** The place of an import, as a finding states it. */
export function placeOf(edge: Import): Pick<Finding, 'file' | 'line' | 'column' | 'length'> {
  return { file: edge.from.path, line: edge.line, column: edge.column, length: edge.end - edge.start };
}
