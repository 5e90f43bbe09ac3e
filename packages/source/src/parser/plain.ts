import type * as Oxc from 'oxc-parser';
import type { Dialect } from './arena';

/** The parser's usual API, for where there is no arena. */
export function parsePlainly(script: string, dialect: Dialect): Oxc.ParseResult {
  const options = { ...dialect, preserveParens: false, astType: 'ts' } as const;
  return (require('oxc-parser') as typeof Oxc).parseSync('file', script, options);
}
