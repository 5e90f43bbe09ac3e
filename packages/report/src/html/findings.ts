import type { Finding, Hop, Workspace } from '@nx-strata/model';
import { cyclePictures } from '../architecture/cycle-picture';
import { fingerprints } from '../fingerprints';
import { fixesOf } from '../fixes';
import { endColumnOf, importLine, isAboutWholeFile, ownHop, type SourceLines, sourceLines } from '../source-lines';
import { chainTitle } from '../text/chain';
import type { Fix, Frame, PageFinding, PageHop } from './data';

const CONTEXT = 2;
const MAX_LINES = 16;
const WIDTH = 160;
/** Of a longer path, the steps kept at each end. */
const PATH_END = 20;
const MAX_CUTS = 200;

/** The findings, each with the source text and the pictures that the page shows. */
export function pageFindings(findings: Finding[], workspace: Workspace): PageFinding[] {
  const linesOf = sourceLines(workspace);
  const picturesOf = cyclePictures(workspace);
  const ids = fingerprints(findings, linesOf);
  const withCode = (hop: Hop): PageHop => ({ ...hop, code: clip(importLine(linesOf(hop.file), hop).trim(), 0) });
  return findings.map((finding, index) => {
    const { path, suggestions, ...rest } = finding;
    const skipped = path.length - 2 * PATH_END;
    const hops = skipped > 1 ? [...path.slice(0, PATH_END), skipped, ...path.slice(-PATH_END)] : path;
    const fixes = fixesOf(suggestions).map((steps): Fix => {
      const pictures = steps.some(({ cuts, library }) => cuts?.length || library)
        ? picturesOf(finding, steps)
        : undefined;
      const showsChange = pictures?.after || pictures?.before.edges.some(({ role }) => role === 'cut');
      return {
        steps: steps.map((step) => ({ ...step, cuts: step.cuts?.slice(0, MAX_CUTS) })),
        ...(showsChange && pictures),
      };
    });
    return {
      ...rest,
      id: ids[index]!.slice(0, 12),
      frame: frameOf(finding, linesOf),
      chainTitle: chainTitle(finding),
      path: hops.map((hop) => (typeof hop === 'number' ? hop : withCode(hop))),
      picture: fixes[0]?.before ? undefined : picturesOf(finding)?.before,
      fixes,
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
  // An import of several lines is shown to its end.
  const specifier = ownHop(finding)?.specifier;
  const more = specifier ? all.slice(line - 1, line + MAX_LINES).findIndex((text) => text.includes(specifier)) : 0;
  const lines = all.slice(firstLine - 1, line + Math.max(CONTEXT, more)).map((text) => clip(text, from));
  while (lines.length > line - firstLine + 1 && !lines.at(-1)) lines.pop();
  const end = endColumnOf(finding, linesOf) ?? column + 1;
  return { firstLine, lines, mark: [column - 1 - from, end - 1 - from] };
}

function clip(text: string, from: number): string {
  const shown =
    from > 0 && text.length > from ? `…${text.slice(from + 1, from + WIDTH)}` : text.slice(from, from + WIDTH);
  return text.length > from + WIDTH ? `${shown}…` : shown;
}
