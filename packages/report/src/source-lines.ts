import { type Finding, type Graph, memoize } from '@nx-strata/model';

export type SourceLines = (file: string) => string[];

/** Reads each file once. A file that cannot be read has no lines. */
export function sourceLines({ sources }: Graph): SourceLines {
  return memoize((file: string) => sources.read(file)?.split(/\r\n?|\n/) ?? []);
}

/** Whether the finding is about a file as a whole, so that its line says nothing. */
export function isAboutWholeFile({ rule, kind }: Finding): boolean {
  return rule === 'unlayered' || (rule === 'syntax' && (kind === 'unreadable' || kind === 'limit'));
}

/** The column after the finding's last character on its first line, where its length is known. */
export function endColumnOf({ file, line, column, length }: Finding, linesOf: SourceLines): number | undefined {
  const end = Math.min(column + (length ?? 0), (linesOf(file)[line - 1]?.length ?? 0) + 1);
  return end > column ? end : undefined;
}
