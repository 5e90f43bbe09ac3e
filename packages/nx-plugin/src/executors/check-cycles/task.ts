import { didYouMean, StrataError } from '@nx-strata/model';
import { REPORT_FORMATS } from '@nx-strata/report';
import { distance } from 'fastest-levenshtein';
import schema from './schema.json';

/** See schema.json. */
export interface Options {
  format?: string;
  output?: string;
  maxWarnings?: number;
  baseline?: 'update' | 'prune';
  config?: string;
}

export interface Task {
  project: string;
  target: string;
  options: Options;
}

export interface Outcome {
  success: boolean;
  terminalOutput: string;
  /** Something to say once for the whole run, even where Nx hides the output of a task that passes. */
  notice?: string;
  /** How many warnings it prints in full. */
  warnings?: number;
}

/** The schema could refuse most of this, but in a batch Nx would show that as a crash. */
export function checkOptions(options: Options): void {
  const names = Object.keys(schema.properties);
  for (const name of Object.keys(options).filter((key) => !names.includes(key))) {
    // Nx passes every flag of `run-many` to each of its targets, so only a near miss is taken for ours.
    const meant = names.find((known) => distance(name.toLowerCase(), known.toLowerCase()) <= 2);
    if (meant) throw new StrataError(`There is no option "${name}". Did you mean "${meant}"?`);
  }
  checkChoice('format', options.format, Object.keys(REPORT_FORMATS));
  checkChoice('baseline', options.baseline, ['update', 'prune']);
  const { maxWarnings = -1 } = options;
  if (!Number.isInteger(maxWarnings) || maxWarnings < -1)
    throw new StrataError(`"maxWarnings" must be a whole number, not ${maxWarnings}.`);
}

function checkChoice(name: string, value: string | undefined, choices: string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new StrataError(`"${name}" must be one of ${choices.join(', ')}, not "${value}".${didYouMean(value, choices)}`);
}
