import { type Finding, type Hop, memoize, type Workspace } from '@nx-strata/model';

export type SourceLines = (file: string) => string[];

/** Reads each file once. A file that cannot be read has no lines. */
export function sourceLines(workspace: Workspace): SourceLines {
  return memoize((file: string) => workspace.read(file)?.split(/\r\n?|\n/) ?? []);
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

/** How far an import is followed for its specifier. */
const MAX_IMPORT_LINES = 400;

/** The line of an import, or its first and last joined, since `import {` alone does not say what is imported. */
export function importLine(lines: string[], { line, specifier }: Pick<Hop, 'line' | 'specifier'>): string {
  const own = lines.slice(line - 1, line + MAX_IMPORT_LINES);
  const last = specifier
    ? own.findIndex((text) => [`'`, '"', '`'].some((quote) => text.includes(quote + specifier + quote)))
    : 0;
  return last > 0 ? `${own[0]!.trimEnd()} … ${own[last]!.trim()}` : (own[0] ?? '');
}

/** The first hop of a finding's path, if that is the very import that the finding is at. */
export function ownHop({ file, line, path: [first] }: Finding): Hop | undefined {
  return first?.file === file && first.line === line ? first : undefined;
}
