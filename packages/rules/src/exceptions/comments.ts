import { didYouMean, type Graph, isRuleName, ownerAt, RULES, type SourceFile, type Violation } from '@nx-strata/model';
import type { Exception } from './exception';
import { type IgnoreComment, ignoreComments, importAt } from './ignore-comments';

const FORM = 'Write it as: // strata-ignore <rule> -- reason';

/** The exceptions that comments make, and the findings about comments that are badly written. */
export function commentExceptions(graph: Graph): { exceptions: Exception[]; faults: Violation[] } {
  const files = graph.files.filter(({ hints }) => hints.ignoreComment);
  graph.sources.prepare(
    files.map(({ path }) => path),
    [ignoreComments],
  );
  const exceptions: Exception[] = [];
  const faults: Violation[] = [];
  for (const file of files) {
    for (const comment of graph.sources.analyse(file.path, ignoreComments) ?? []) {
      const { line, column, start, end } = comment;
      const finding = (kind: string, message: string, detail: string): Violation => ({
        rule: 'stale-exception',
        kind,
        message,
        file: file.path,
        line,
        column,
        length: end - start,
        projects: ownerAt(graph, file.path),
        details: [detail],
      });
      const fault = faultIn(comment);
      if (fault) faults.push(finding('comment', ...fault));
      else if (!comment.reason) faults.push(finding('no-reason', 'This strata-ignore comment gives no reason', FORM));
      if (comment.keyword === 'strata-ignore') exceptions.push(...exceptionsOf(comment, file, finding));
    }
  }
  return { exceptions, faults };
}

function faultIn({ keyword, rules }: IgnoreComment): [message: string, detail: string] | undefined {
  if (keyword !== 'strata-ignore') return [`"${keyword}" is not a directive, so it excuses nothing`, FORM];
  if (rules.length === 0) return ['This strata-ignore comment names no rule, so it excuses nothing', FORM];
  const unknown = rules.find((rule) => !isRuleName(rule));
  if (unknown === undefined) return undefined;
  return [`There is no rule "${unknown}" to ignore`, didYouMean(unknown, Object.keys(RULES)).trim() || FORM];
}

function exceptionsOf(
  comment: IgnoreComment,
  file: SourceFile,
  finding: (kind: string, message: string, detail: string) => Violation,
): Exception[] {
  const target = importAt(comment, file.imports);
  const advice = target
    ? `The import of "${target.specifier}" does not break that rule. Remove the comment.`
    : 'It covers one import, on its own line or the next line of code, and there is none. Move it or remove it.';
  return comment.rules.filter(isRuleName).map((rule) => ({
    rules: [rule],
    file: file.path,
    // The matches of one glob share their start.
    covers: (edge) => edge.start === target?.start,
    coversLine: (line) => line === comment.codeLine,
    stale: () => ({
      ...finding('comment', `This comment excuses no ${rule} finding`, advice),
      lapsed: { rules: [rule], files: [file] },
    }),
  }));
}
