import type { Report, Workspace } from '@nx-strata/model';
import { github } from './ci/github';
import { gitlab } from './ci/gitlab';
import { junit } from './ci/junit';
import { sarif } from './ci/sarif';
import { graphDot } from './graph/dot';
import { graphJson } from './graph/json';
import { graphMermaid } from './graph/mermaid';
import { graphText } from './graph/text';
import type * as Html from './html/html';
import { markdown } from './markdown/markdown';
import { text } from './text/text';

export interface RenderOptions {
  color: boolean;
  /** Every finding in full, however many there are. */
  verbose?: boolean;
  /** The terminal's columns. Without it, no line is wrapped. */
  width?: number;
}

export type ReportFormat = (report: Report, workspace: Workspace, options: RenderOptions) => string;

export type GraphFormat = (workspace: Workspace, options: RenderOptions & { projects?: ReadonlySet<string> }) => string;

export const REPORT_FORMATS: Record<string, ReportFormat> = {
  text,
  json: (report) => `${JSON.stringify(report, null, 2)}\n`,
  sarif,
  github,
  gitlab,
  junit,
  markdown,
  html: (...args) => (require('./html/html') as typeof Html).html(...args),
};

export const GRAPH_FORMATS: Record<string, GraphFormat> = {
  text: graphText,
  json: graphJson,
  mermaid: graphMermaid,
  dot: graphDot,
};
