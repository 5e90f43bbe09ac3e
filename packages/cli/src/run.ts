import { didYouMean, StrataError } from '@nx-strata/model';
import { failureLines } from '@nx-strata/report';
import { version } from '../../../package.json';
import type { Command } from './command';
import { baseline } from './commands/baseline';
import { check } from './commands/check';
import { graph } from './commands/graph';
import { why } from './commands/why';
import { FLAGS, parseFlags } from './flags';

const COMMANDS: Record<string, Command> = { check, baseline, graph, why };

/** Runs the command line, and returns the exit code. */
export function run(args: string[]): number {
  try {
    return dispatch(args);
  } catch (error) {
    process.stderr.write(`nx-strata: ${failureLines(error).join('\n')}\n`);
    return 2;
  }
}

function dispatch([name, ...args]: string[]): number {
  const asks = (...words: string[]): boolean => [name, ...args].some((arg) => words.includes(arg ?? ''));
  if (name === 'help' || asks('--help', '-h', '--version', '-v')) {
    process.stdout.write(asks('--version', '-v') ? `${version}\n` : help());
    return 0;
  }
  const names = Object.keys(COMMANDS);
  if (name === undefined || name.startsWith('-')) throw new StrataError(`Give a command first.\n\n${help()}`);
  if (!names.includes(name)) {
    throw new StrataError(
      `Unknown command "${name}".${didYouMean(name, names) || ` It can be one of: ${names.join(', ')}.`}`,
    );
  }
  const command = COMMANDS[name]!;
  const { flags, operands } = parseFlags(name, args, command.flags);
  const required = command.operands.filter((operand) => operand.startsWith('<')).length;
  if (operands.length < required || operands.length > command.operands.length) {
    const cause =
      operands.length < required ? 'Too few arguments' : `Unexpected argument "${operands[command.operands.length]}"`;
    throw new StrataError(`${cause}. Usage: nx-strata ${name} ${command.operands.join(' ')}`);
  }
  return command.run(operands, flags);
}

function help(): string {
  const row = (left: string, right: string): string => `  ${left.padEnd(24)}${right}`;
  const commands = Object.entries(COMMANDS);
  return [
    'Usage: nx-strata <command> [flags]',
    '\nCommands:',
    ...commands.map(([name, command]) => row(`${name} ${command.operands.join(' ')}`, command.help)),
    '\nFlags:',
    ...Object.entries(FLAGS).map(([name, flag]) =>
      row(`--${name}${'value' in flag ? ` <${flag.value}>` : ''}`, flag.help),
    ),
    '\nFormats:',
    ...commands.flatMap(([name, { formats }]) => (formats ? row(name, formats.join(', ')) : [])),
    '\nExit codes: 0 no errors, 1 errors found, 2 could not check.\n',
  ].join('\n');
}
