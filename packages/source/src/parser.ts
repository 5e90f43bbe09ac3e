// The one place that calls the native parser.
import { once } from '@nx-strata/model';
import type * as Oxc from 'oxc-parser';

export type ParseResult = Pick<Oxc.ParseResult, 'program' | 'module' | 'comments' | 'errors'>;

export type Dialect = Required<Pick<Oxc.ParserOptions, 'lang' | 'sourceType'>>;

/** Loaded on first use: a run that is served from the cache never needs it. */
export const oxc = once(() => require('oxc-parser') as typeof Oxc);

/** Raw transfer is several times faster, but reserves gigabytes of address space, which `ulimit -v` refuses. */
export const hasRawTransfer = once((): boolean => {
  try {
    return oxc().parseSync('probe.js', '', { rawTransfer: true }).errors.length === 0;
  } catch {
    return false;
  }
});

export function parseTree(script: string, dialect: Dialect): ParseResult {
  const options = { ...dialect, preserveParens: false, astType: 'ts', rawTransfer: hasRawTransfer() } as const;
  return oxc().parseSync('file', script, options);
}

/** Lends `use` the module record and the errors without building a tree. They are dead once it returns. */
export function withRecord<Result>(
  script: string,
  dialect: Dialect,
  use: (record: Pick<ParseResult, 'module' | 'errors'>) => Result,
): Result {
  const options = { ...dialect, experimentalLazy: hasRawTransfer() };
  const record: ParseResult & { dispose?(): void } = oxc().parseSync('file', script, options);
  try {
    return use(record);
  } finally {
    record.dispose?.();
  }
}
