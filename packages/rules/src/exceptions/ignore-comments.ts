import { type Analysis, type Import, type ParsedFile, type Position, positionsIn } from '@nx-strata/model';

/** A comment that starts with `strata-ignore`, well formed or not. */
export interface IgnoreComment extends Position {
  start: number;
  end: number;
  /** The word that it starts with, which may be a look-alike such as `strata-ignore-next-line`. */
  keyword: string;
  rules: string[];
  reason: string;
  /** The line of code that it is about: its own when it shares one, and otherwise the next. */
  codeLine: number;
  /** It ends a line of code, which starts at this offset. */
  trailsFrom?: number;
}

export const ignoreComments: Analysis<IgnoreComment[]> = { name: 'ignore-comments', run: readComments };

function readComments({ comments, script, text }: ParsedFile): IgnoreComment[] {
  const positionOf = positionsIn(text);
  const isBlank = (from: number, to: number): boolean => !/[^\s{}]/.test(script.slice(from, to));
  return comments.flatMap(({ value, start, end }, index): IgnoreComment[] => {
    const directive = parseDirective(value);
    if (!directive) return [];
    let [codeStart, next] = [skipSpace(script, end), index + 1];
    while (comments[next]?.start === codeStart) codeStart = skipSpace(script, comments[next++]!.end);
    let [codeEnd, previous] = [start, index - 1];
    while (previous >= 0 && !script.slice(comments[previous]!.end, codeEnd).trim())
      codeEnd = comments[previous--]!.start;

    const { line, column } = positionOf(start);
    const lineStart = start - column + 1;
    const codeLine = positionOf(codeStart).line;
    const endsLine = codeStart === script.length || codeLine > positionOf(end).line;
    const trails = endsLine && !isBlank(lineStart, codeEnd);
    return [
      {
        line,
        column,
        start,
        end,
        ...directive,
        ...(trails ? { codeLine: line, trailsFrom: lineStart } : { codeLine }),
      },
    ];
  });
}

/** Reads a comment's text, without its delimiters. */
export function parseDirective(comment: string): Pick<IgnoreComment, 'keyword' | 'rules' | 'reason'> | undefined {
  const [, keyword, rest] = /^[\s*/]*(strata-ignore[\w-]*)(.*)$/s.exec(comment) ?? [];
  if (keyword === undefined || rest === undefined) return undefined;
  const words = rest.replace(/[\r\n]\s*\*/g, ' ');
  const dashes = /--+|[–—]/.exec(words);
  return {
    keyword,
    rules: [...new Set(words.slice(0, dashes?.index).match(/[^\s,:*]+/g))],
    reason: dashes ? words.slice(dashes.index + dashes[0].length).trim() : '',
  };
}

/** The one import that a comment is about: the one around it, or else the nearest on its line of code. */
export function importAt(comment: IgnoreComment, imports: readonly Import[]): Import | undefined {
  const { start, trailsFrom, codeLine } = comment;
  const before = imports.findLast((edge) => edge.start < start);
  if (before && before.end > (trailsFrom ?? start)) return before;
  return trailsFrom === undefined ? imports.find((edge) => edge.start > start && edge.line === codeLine) : undefined;
}

function skipSpace(text: string, from: number): number {
  const visible = /\S/g;
  visible.lastIndex = from;
  return visible.exec(text)?.index ?? text.length;
}
