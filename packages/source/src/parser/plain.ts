import type * as Oxc from 'oxc-parser';
import { type Dialect, TREE_OPTIONS } from './arena';

/** The parser's usual API, for where there is no arena. */
export function parsePlainly(script: string, dialect: Dialect): Oxc.ParseResult {
  const options = { ...dialect, ...TREE_OPTIONS };
  return (require('oxc-parser') as typeof Oxc).parseSync('file', script, options);
}
