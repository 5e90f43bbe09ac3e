import type * as CodeFrame from '@babel/code-frame';
import type { Finding } from '@nx-strata/model';
import { importLine, ownHop } from '../source-lines';
import { printable } from './printable';

const WIDTH = 110;

/** The finding's line, with its place marked. `lines` are the file's. */
export function codeFrame(finding: Finding, lines: string[]): string[] {
  const { line, column, length = 1 } = finding;
  // Only a finding that runs past its line can be an import of several.
  const specifier = column + length - 1 > (lines[line - 1]?.length ?? 0) ? ownHop(finding)?.specifier : undefined;
  const whole = importLine(lines, { line, specifier });
  if (!whole.trim()) return [];
  // A minified line is shown around the place.
  const from = column > WIDTH - 20 && whole.length > WIDTH ? column - 20 : 0;
  const shown = `${from ? '…' : ''}${whole.slice(from ? from + 1 : 0, from + WIDTH)}${whole.length > from + WIDTH ? '…' : ''}`;
  const start = { line, column: column - from };
  const end = { line, column: Math.min(start.column + length, shown.length + 1) };
  const { codeFrameColumns } = require('@babel/code-frame') as typeof CodeFrame;
  const options = { linesAbove: 0, linesBelow: 0, startLine: line };
  return codeFrameColumns(printable(shown), { start, end }, options).split('\n');
}
