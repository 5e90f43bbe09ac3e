import { type Finding, type Hop, listOf, plural } from '@nx-strata/model';
import type { Colors } from 'picocolors/types';
import { codeFrame } from './code-frame';
import { printable } from './printable';

const MAX_HOPS = 10;
const MAX_SUGGESTIONS = 2;

export function placeText({ file, line, column }: Finding): string {
  return printable(`${file}:${line}:${column}`);
}

export function headline(finding: Finding, colors: Colors): string {
  const severity = finding.severity === 'error' ? colors.red('error') : colors.yellow('warn ');
  return `${colors.bold(severity)}  ${colors.dim(finding.rule)}  ${printable(finding.message)}`;
}

/** One finding in full: what, where, by which chain, and what to do. */
export function findingText(finding: Finding, lines: string[], colors: Colors, verbose: boolean): string {
  const { members = [], path, details = [], suggestions } = finding;
  const body = [colors.cyan(placeText(finding))];
  if (finding.rule !== 'unlayered' && !/^(?:unreadable|limit)$/.test(finding.kind)) {
    const [code, marks] = codeFrame(finding, lines);
    if (code) body.push(code, (marks ?? '').replace(/\^+/, finding.severity === 'error' ? colors.red : colors.yellow));
  }
  const isPlainImport = path.length === 1 && path[0]!.file === finding.file && path[0]!.line === finding.line;
  if (path.length > 0 && !isPlainImport) {
    const isPart = members.length > path.length;
    body.push(finding.members ? (isPart ? 'A shortest cycle among them:' : 'The cycle:') : 'The chain:');
    body.push(...hopLines(path, colors, verbose));
  }
  if (members.length > Math.max(path.length, 4)) {
    body.push(printable(`All ${members.length}: ${listOf(members, verbose ? Infinity : 5)}`));
  }
  body.push(...details.flatMap((paragraph) => paragraph.split('\n')).map(printable));
  for (const [index, { message, command }] of suggestions.slice(0, verbose ? Infinity : MAX_SUGGESTIONS).entries()) {
    const [first, ...rest] = message.split('\n').map(printable);
    body.push(`${colors.green(index === 0 ? 'Fix:' : 'Or:')} ${first}`, ...rest.map((line) => `  ${line}`));
    if (command) body.push(`  ${colors.bold(printable(command))}`);
  }
  return [headline(finding, colors), ...body.map((line) => `  ${line}`)].join('\n');
}

export function hopText({ file, line, target, kind, from, to, note }: Hop, colors: Colors): string {
  const remarks = [from && to && `${from} → ${to}`, note ?? (kind !== 'runtime' && kind)].filter(Boolean);
  const remark = remarks.length > 0 ? colors.dim(printable(`  (${remarks.join(', ')})`)) : '';
  return `${printable(`${file}:${line} → ${target}`)}${remark}`;
}

function hopLines(path: Hop[], colors: Colors, verbose: boolean): string[] {
  const lines = (hops: Hop[]): string[] => hops.map((hop) => `  ${hopText(hop, colors)}`);
  if (verbose || path.length <= MAX_HOPS) return lines(path);
  const skipped = colors.dim(`  … ${plural(path.length - MAX_HOPS + 2, 'more step')}`);
  return [...lines(path.slice(0, MAX_HOPS - 5)), skipped, ...lines(path.slice(-3))];
}
