import { type Finding, type Hop, listOf, plural, type Suggestion } from '@nx-strata/model';
import { createColors } from 'picocolors';
import type { Colors } from 'picocolors/types';
import { isAboutWholeFile } from '../source-lines';
import { codeFrame } from './code-frame';
import { printable } from './printable';
import { wrap } from './wrap';

const INDENT = '  ';
const MAX_HOPS = 10;
const MAX_FIXES = 2;

export interface TextStyle {
  colors: Colors;
  verbose: boolean;
  width?: number;
}

const PLAIN: TextStyle = { colors: createColors(false), verbose: false };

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

/** What a finding's `path` is. Nothing when it only repeats the finding's own import. */
export function chainTitle({ rule, file, line, members, path }: Finding): string | undefined {
  const [first] = path;
  if (!first) return undefined;
  if (rule.startsWith('load-order')) return 'The order of loading';
  if (path.length === 1 && first.file === file && first.line === line) return undefined;
  if (!members) return 'The chain';
  return members.length > path.length ? 'A shortest cycle among them' : 'The cycle';
}

export function chainLines(finding: Finding, { colors, verbose } = PLAIN): string[] {
  const { members = [], path } = finding;
  const title = chainTitle(finding);
  const chain = title ? [`${title}:`, ...hopLines(path, colors, verbose)] : [];
  if (members.length <= Math.max(path.length, 4)) return chain;
  return [...chain, printable(`All ${members.length}: ${listOf(members, verbose ? Infinity : 5)}`)];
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
  let fixes = 0;
  return suggestions.flatMap((suggestion) => {
    const follows = (suggestion.step ?? 1) > 1;
    if (!follows) fixes++;
    return all || fixes <= MAX_FIXES ? { ...suggestion, label: follows ? 'Then' : fixes === 1 ? 'Fix' : 'Or' } : [];
  });
}

export function hopText({ file, line, target, kind, from, to, note }: Hop, colors: Colors): string {
  const remarks = [from && to && `${from} → ${to}`, note ?? (kind !== 'runtime' && kind)].filter(Boolean);
  const remark = remarks.length > 0 ? colors.dim(printable(`  (${remarks.join(', ')})`)) : '';
  return `${printable(`${file}:${line} → ${target}`)}${remark}`;
}

export function plainHop(hop: Hop): string {
  return hopText(hop, PLAIN.colors);
}

function hopLines(path: Hop[], colors: Colors, verbose: boolean): string[] {
  const lines = (hops: Hop[]): string[] => hops.map((hop) => `  ${hopText(hop, colors)}`);
  if (verbose || path.length <= MAX_HOPS) return lines(path);
  const skipped = colors.dim(`  … ${plural(path.length - MAX_HOPS + 2, 'more step')}`);
  return [...lines(path.slice(0, MAX_HOPS - 5)), skipped, ...lines(path.slice(-3))];
}
