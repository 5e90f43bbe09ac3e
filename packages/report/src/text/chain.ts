import { dirname, type Finding, type Hop, listOf, plural } from '@nx-strata/model';
import type { Colors } from 'picocolors/types';
import { ownHop } from '../source-lines';
import { printable } from './printable';
import { PLAIN } from './style';

const MAX_STEPS = 10;

/** What a finding's `path` is. Nothing when it only repeats the finding's own import. */
export function chainTitle(finding: Finding): string | undefined {
  const { rule, members, path } = finding;
  if (path.length === 0 || (path.length === 1 && ownHop(finding))) return undefined;
  if (rule.startsWith('load-order')) return 'The order of loading';
  if (!members) return 'The chain';
  return members.length > path.length ? 'A shortest cycle among them' : 'The cycle';
}

export function chainLines(finding: Finding, { colors, verbose } = PLAIN): string[] {
  const { members = [], path } = finding;
  const title = chainTitle(finding);
  const steps = title ? stepLines(finding, colors) : [];
  const skipped = colors.dim(`… ${plural(steps.length - MAX_STEPS + 1, 'more step')}`);
  const shown =
    verbose || steps.length <= MAX_STEPS ? steps : [...steps.slice(0, 4), skipped, ...steps.slice(5 - MAX_STEPS)];
  return [
    ...(title ? [`${title}:`, ...shown.map((step) => `  ${step}`)] : []),
    ...(members.length > Math.max(path.length, 4) ? [membersText(finding, members, verbose)] : []),
  ];
}

export function hopText(hop: Hop, colors: Colors = PLAIN.colors): string {
  return `${printable(`${hop.file}:${hop.line} → ${hop.target}`)}${remarkOf(hop, colors)}`;
}

/** Where each hop starts in the file that the last one reached, every file is named once. */
function stepLines({ rule, path }: Finding, colors: Colors): string[] {
  const isLoading = rule.startsWith('load-order');
  const isUnbroken = path.every(
    ({ file, kind }, index) => kind !== 'declared' && (index === 0 || file === path[index - 1]!.target),
  );
  if (!isUnbroken && !isLoading) return path.map((hop) => hopText(hop, colors));
  const steps = path.map((hop) => `${printable(`${hop.file}:${hop.line}`)}${remarkOf(hop, colors)}`);
  // The order of loading ends with the read, whose target is not loaded by it.
  if (!isLoading) steps.push(printable(path.at(-1)!.target));
  return steps.map((step, index) => `${index === 0 ? ' ' : colors.dim('→')} ${step}`);
}

function remarkOf({ kind, from, to, note }: Hop, colors: Colors): string {
  const remarks = [from && to && `${from} → ${to}`, note ?? (kind !== 'runtime' && kind)].filter(Boolean);
  return remarks.length > 0 ? colors.dim(printable(`  (${remarks.join(', ')})`)) : '';
}

function membersText({ rule }: Finding, members: string[], verbose: boolean): string {
  const folder = rule === 'file-cycle' && !verbose ? commonFolder(members) : '.';
  if (folder !== '.') return printable(`All ${members.length} are under ${folder}.`);
  return printable(`All ${members.length}: ${listOf(members, verbose ? Infinity : 5)}`);
}

function commonFolder(paths: string[]): string {
  let folder = dirname(paths[0]!);
  for (const path of paths) while (folder !== '.' && !path.startsWith(`${folder}/`)) folder = dirname(folder);
  return folder;
}
