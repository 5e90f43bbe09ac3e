import type { Finding, Suggestion } from '@nx-strata/model';
import type { Colors } from 'picocolors/types';
import { fixesOf } from '../fixes';
import { isAboutWholeFile } from '../source-lines';
import { chainLines } from './chain';
import { codeFrame } from './code-frame';
import { printable } from './printable';
import { PLAIN, type TextStyle } from './style';
import { wrap } from './wrap';

const INDENT = '  ';
const MAX_FIXES = 2;
const MAX_COMMAND = 1000;

export function placeText({ file, line, column }: Finding): string {
  return printable(`${file}:${line}:${column}`);
}

export function headline(finding: Finding, colors: Colors): string {
  const severity = finding.severity === 'error' ? colors.red('error') : colors.yellow('warn ');
  return `${colors.bold(severity)}  ${colors.dim(finding.rule)}  ${printable(finding.message)}`;
}

/** One finding in full: what, where, by which chain, and what to do. */
export function findingText(finding: Finding, lines: string[], style = PLAIN): string {
  const { colors } = style;
  const [code, marks = ''] = isAboutWholeFile(finding) ? [] : codeFrame(finding, lines);
  const frame = code ? [code, marks.replace(/\^+/, finding.severity === 'error' ? colors.red : colors.yellow)] : [];
  const body = [
    colors.cyan(placeText(finding)),
    ...frame,
    ...chainLines(finding, style),
    ...adviceLines(finding, style),
  ];
  return [headline(finding, colors), ...body.map((line) => INDENT + line)].join('\n');
}

/** All but the message, the place and the code, for the formats that show those themselves. */
export function plainExplanation(finding: Finding): string[] {
  return [...chainLines(finding), ...adviceLines(finding, PLAIN)];
}

function adviceLines({ details = [], suggestions }: Finding, { colors, verbose, width }: TextStyle): string[] {
  const prose = (text: string, hang = 0): string[] =>
    text.split('\n').flatMap((line) => wrap(printable(line), width && width - INDENT.length, hang));
  const lines = details.flatMap((paragraph) => prose(paragraph));
  for (const { label, message, command } of labelledFixes(suggestions, verbose)) {
    const [first = '', ...rest] = message.split('\n');
    const [head, ...tail] = prose(`${label}: ${first}`, INDENT.length);
    lines.push(head!.replace(`${label}:`, colors.green), ...tail, ...rest.flatMap((line) => prose(INDENT + line)));
    // Never wrapped, so that it can be copied.
    if (command) lines.push(INDENT + colors.bold(printable(command)));
  }
  return lines;
}

/** The best fix and one alternative, or all of them. The steps of a series count as one. */
export function labelledFixes(suggestions: Suggestion[], all: boolean): (Suggestion & { label: string })[] {
  return fixesOf(suggestions)
    .slice(0, all ? Infinity : MAX_FIXES)
    .flatMap((fix, rank) =>
      fix.map((step, index) => ({
        ...(all ? step : withoutLongCommand(step)),
        label: index > 0 ? 'Then' : rank > 0 ? 'Or' : 'Fix',
      })),
    );
}

/** A command that moves hundreds of files would fill the screen, and half of one must not be run. */
function withoutLongCommand(step: Suggestion): Suggestion {
  if (!step.command || step.command.length <= MAX_COMMAND) return step;
  return {
    ...step,
    command: undefined,
    message: `${step.message}\nIts command is long: \`nx-strata check --verbose\` prints it.`,
  };
}
