import type { Report, Workspace } from '@nx-strata/model';
import { graphJson } from './graph/json';
import { graphText } from './graph/text';
import { text } from './text/text';

export interface RenderOptions {
  color: boolean;
  /** Every finding in full, however many there are. */
  verbose?: boolean;
}

export type ReportFormat = (report: Report, workspace: Workspace, options: RenderOptions) => string;

export type GraphFormat = (workspace: Workspace, options: RenderOptions & { projects?: ReadonlySet<string> }) => string;

export const REPORT_FORMATS: Record<string, ReportFormat> = {
  text,
  json: (report) => `${JSON.stringify(report, null, 2)}\n`,
};

export const GRAPH_FORMATS: Record<string, GraphFormat> = { text: graphText, json: graphJson };
