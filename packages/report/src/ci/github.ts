import type { Finding } from '@nx-strata/model';
import type { ReportFormat } from '../formats';
import { endColumnOf, sourceLines } from '../source-lines';
import { plainExplanation, placeText } from '../text/finding';
import { printable } from '../text/printable';
import { errorsFirst, plainSummary } from '../text/summary';
import { pathsInCheckout } from './checkout';

/** Workflow commands, which GitHub Actions shows as annotations on the changed lines. */
export const github: ReportFormat = (report, workspace) => {
  const linesOf = sourceLines(workspace);
  const inCheckout = pathsInCheckout(workspace);
  const annotation = (finding: Finding): string => {
    const { rule, severity, file, line, column } = finding;
    const end = endColumnOf(finding, linesOf);
    const properties = {
      file: printable(inCheckout(file)),
      line,
      col: column,
      ...(end && { endColumn: end - 1 }),
      title: `nx-strata ${rule}`,
    };
    const list = Object.entries(properties).map(([key, value]) => `${key}=${escapeProperty(String(value))}`);
    // The job's log shows the message alone, so the place is in it too.
    const message = [printable(finding.message), placeText(finding), ...plainExplanation(finding)].join('\n');
    return `::${severity === 'error' ? 'error' : 'warning'} ${list.join(',')}::${escapeData(message)}`;
  };
  return `${[...errorsFirst(report.findings).map(annotation), plainSummary(report)].join('\n')}\n`;
};

function escapeData(text: string): string {
  return text.replace(/[%\r\n]/g, encodeURIComponent);
}

function escapeProperty(text: string): string {
  return text.replace(/[%\r\n:,]/g, encodeURIComponent);
}
