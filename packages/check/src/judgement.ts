import type { Finding, Report, Summary } from '@nx-strata/model';

export interface Judgement {
  report: Report;
  /** The findings that the baseline excuses, for counting them by project. Undefined without a baseline. */
  baselined?: Pick<Finding, 'projects'>[];
}

export function judgementOf(
  { projects, files, imports }: Pick<Summary, 'projects' | 'files' | 'imports'>,
  findings: Finding[],
  baselined: Judgement['baselined'],
): Judgement {
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const counts = { errors, warnings: findings.length - errors, ...(baselined && { baselined: baselined.length }) };
  return { report: { version: 1, summary: { projects, files, imports, ...counts }, findings }, baselined };
}
