import type { Finding, Hop, Workspace } from '@nx-strata/model';
import { cyclePictures } from '../architecture/cycle-picture';
import { fingerprints } from '../fingerprints';
import { endColumnOf, isAboutWholeFile, type SourceLines, sourceLines } from '../source-lines';
import { chainTitle } from '../text/chain';
import type { Frame, PageFinding, PageHop } from './data';

const CONTEXT = 2;
const WIDTH = 160;
/** Of a longer path, the steps kept at each end. */
const PATH_END = 20;
const MAX_CUTS = 200;

/** The findings, each with the source text and the pictures that the page shows. */
export function pageFindings(findings: Finding[], workspace: Workspace): PageFinding[] {
  const linesOf = sourceLines(workspace.graph);
  const picturesOf = cyclePictures(workspace);
  const ids = fingerprints(findings, linesOf);
  const withCode = (hop: Hop): PageHop => ({ ...hop, code: clip(linesOf(hop.file)[hop.line - 1]?.trim() ?? '', 0) });
  return findings.map((finding, index) => {
    const { path } = finding;
    const skipped = path.length - 2 * PATH_END;
    const steps = skipped > 1 ? [...path.slice(0, PATH_END), skipped, ...path.slice(-PATH_END)] : path;
    const suggestions = finding.suggestions.map((suggestion) => ({
      ...suggestion,
      cuts: suggestion.cuts?.slice(0, MAX_CUTS),
      ...((suggestion.cuts?.length || suggestion.library) && picturesOf(finding, suggestion)),
    }));
    return {
      ...finding,
      id: ids[index]!.slice(0, 12),
      frame: frameOf(finding, linesOf),
      chainTitle: chainTitle(finding),
      path: steps.map((step) => (typeof step === 'number' ? step : withCode(step))),
      picture: suggestions[0]?.before ? undefined : picturesOf(finding)?.before,
      suggestions,
    };
  });
}

function frameOf(finding: Finding, linesOf: SourceLines): Frame | undefined {
  const { file, line, column } = finding;
  const all = isAboutWholeFile(finding) ? [] : linesOf(file);
  if (line > all.length) return undefined;
  const firstLine = Math.max(1, line - CONTEXT);
  // A minified line is shown around the place.
  const from = column > WIDTH - 40 ? column - 40 : 0;
  const lines = all.slice(firstLine - 1, line + CONTEXT).map((text) => clip(text, from));
  while (lines.length > line - firstLine + 1 && !lines.at(-1)) lines.pop();
  const end = endColumnOf(finding, linesOf) ?? column + 1;
  return { firstLine, lines, mark: [column - 1 - from, end - 1 - from] };
}

function clip(text: string, from: number): string {
  const shown =
    from > 0 && text.length > from ? `…${text.slice(from + 1, from + WIDTH)}` : text.slice(from, from + WIDTH);
  return text.length > from + WIDTH ? `${shown}…` : shown;
}
