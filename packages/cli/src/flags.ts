import { didYouMean, StrataError } from '@nx-strata/model';
import { parseArgs } from 'node:util';

export const FLAGS = {
  format: { type: 'string', value: 'name', help: 'How to print the result' },
  output: { type: 'string', value: 'file', help: 'Write the result to a file' },
  projects: { type: 'string', value: 'patterns', help: 'Only these projects: names, globs, tag: and !, with commas' },
  config: { type: 'string', value: 'file', help: "The config to use in place of the workspace's strata.json" },
  'max-warnings': { type: 'string', value: 'n', help: 'Exit 1 when there are more warnings than this' },
  standalone: { type: 'boolean', help: "Read projects from the workspace's files, without Nx" },
  'no-cache': { type: 'boolean', help: 'Neither read nor write the cache' },
  'no-baseline': { type: 'boolean', help: 'With check: report what the baseline excuses too' },
  prune: { type: 'boolean', help: 'With baseline: only remove the entries that excuse nothing' },
  verbose: { type: 'boolean', help: 'Print every finding in full' },
} as const;

export type FlagName = keyof typeof FLAGS;

export type Flags = { [Name in FlagName]?: (typeof FLAGS)[Name]['type'] extends 'string' ? string : true };

/** Node's own errors for a bad flag name no alternative, so the tokens are checked here. */
export function parseFlags(
  command: string,
  args: string[],
  allowed: readonly FlagName[],
): { flags: Flags; operands: string[] } {
  const { tokens } = parseArgs({ args, options: FLAGS, strict: false, tokens: true });
  const flags: Record<string, string | true> = {};
  const operands: string[] = [];
  for (const token of tokens) {
    if (token.kind === 'positional') operands.push(token.value);
    if (token.kind !== 'option') continue;
    const { rawName, value, inlineValue } = token;
    const name = allowed.find((known) => known === token.name);
    if (!name) {
      const hint =
        didYouMean(
          rawName,
          allowed.map((known) => `--${known}`),
        ) || ' See nx-strata --help.';
      throw new StrataError(`"${command}" has no flag ${rawName}.${hint}`);
    }
    const isSwitch = FLAGS[name].type === 'boolean';
    if (isSwitch && value !== undefined) throw new StrataError(`${rawName} takes no value.`);
    if (!isSwitch && (!value || (!inlineValue && value.startsWith('--'))))
      throw new StrataError(`${rawName} needs a value.`);
    flags[name] = name === 'projects' && flags[name] ? `${flags[name]},${value}` : (value ?? true);
  }
  return { flags, operands };
}

export function chooseFormat<Format>(name: string | undefined, formats: Record<string, Format>): Format {
  const names = Object.keys(formats);
  if (name === undefined || names.includes(name)) return formats[name ?? 'text']!;
  throw new StrataError(`--format must be one of ${names.join(', ')}, not "${name}".${didYouMean(name, names)}`);
}

/** Commas and spaces separate patterns, except inside braces. */
export function projectPatterns({ projects }: Flags): string[] | undefined {
  return projects === undefined ? undefined : (projects.match(/(?:\{[^}]*\}|[^,\s])+/g) ?? []);
}
