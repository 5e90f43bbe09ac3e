import type { DeclaredEdge, Import, RuleName, SourceFile, Violation } from '@nx-strata/model';

/** One thing that the user has excused in place: one rule of an ignore comment, or an `allow` entry. */
export interface Exception {
  /** The rules that it excuses from. */
  rules: readonly RuleName[];
  /** The file that holds what it excuses, when that is one file. */
  file?: string;
  /** Whether it is about a file's imports at all. `covers` is asked only for those. */
  appliesTo?(file: SourceFile): boolean;
  covers(edge: Import): boolean;
  coversDeclared?(edge: DeclaredEdge): boolean;
  /** For a finding that is not about an import. */
  coversLine?(line: number): boolean;
  /** What to report if it excuses nothing. Absent for an exception that may go unused. */
  stale?(): Violation;
}
