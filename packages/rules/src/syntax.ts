import { ownerAt, type Problem, type Rule } from '@nx-strata/model';
import { ignoreHint } from './ignore-hint';

const CONSEQUENCES: Partial<Record<Problem['kind'], string>> = {
  parse: 'Imports in this file may have been missed.',
  config: 'It was used as far as it could be read.',
};

/** Whatever could not be analysed. It runs last, since other rules may be the first to open a file. */
export const syntax: Rule = ({ graph, config }) =>
  graph.problems
    .filter(({ kind }) => kind !== 'extends')
    .map(({ file, line, column, kind, message }) => ({
      rule: 'syntax',
      kind,
      message,
      file,
      line,
      column,
      projects: ownerAt(graph, file),
      details: [`${CONSEQUENCES[kind] ?? 'It was not checked.'} ${ignoreHint(file, config)}`],
    }));
