import type { RuleName } from './rule-table';

/** One step of a chain or a cycle. */
export interface Hop {
  file: string;
  line: number;
  column?: number;
  /** The file that the step leads to. For a declared edge, the file that defines the other project. */
  target: string;
  /** An import's kind, or `declared`. */
  kind: string;
  specifier?: string;
  /** The projects at both ends, when the step crosses from one to another. */
  from?: string;
  to?: string;
  /** What the step is, when its kind does not say enough. */
  note?: string;
}

export type SuggestionKind =
  'extract-library' | 'extract-file' | 'import-type' | 'import-directly' | 'import-lazily' | 'defer-read' | 'move-file';

export interface Suggestion {
  kind: SuggestionKind;
  message: string;
  /** Its place in a series that is applied in order, from 1. Other suggestions are alternatives. */
  step?: number;
  /** Files, or `file#symbol`. */
  moves?: string[];
  /** Runs as printed, with no prompt. */
  command?: string;
  /** The imports that this removes or redirects. */
  cuts?: Hop[];
  /** For `extract-library`: the new project, with the projects that will use it and that it will use. */
  library?: { name: string; directory: string; layer?: string; tags: string[]; usedBy: string[]; uses: string[] };
}

export interface Finding {
  rule: RuleName;
  kind: string;
  severity: 'error' | 'warn';
  /** One line. */
  message: string;
  file: string;
  line: number;
  column: number;
  /** How many characters the finding covers, where that is known. */
  length?: number;
  /** The projects whose task reports it. Empty when it belongs to the workspace itself. */
  projects: string[];
  /** For a cycle: its projects, files or bundler entries. */
  members?: string[];
  path: Hop[];
  entries: string[];
  /** Why it matters and what to do, a paragraph each. */
  details?: string[];
  /** Best first. */
  suggestions: Suggestion[];
}

export interface Summary {
  projects: number;
  files: number;
  imports: number;
  errors: number;
  warnings: number;
  /** Findings that the baseline excuses. Present when there is a baseline. */
  baselined?: number;
}

export interface Report {
  version: 1;
  summary: Summary;
  findings: Finding[];
}
