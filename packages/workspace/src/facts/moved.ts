// Most edits leave a file's facts as they were, but further up or down in its text.
import type { Analysis } from '@nx-strata/model';
import type { FileFacts } from '@nx-strata/source';

export type OffsetTest = NonNullable<Analysis<unknown>['isOffset']>;

/**
 * A file's facts with each offset replaced by its rank among all of them, and without lines and columns.
 * Two versions of a file that agree in this have the same facts in the same order.
 */
export function withoutPositions(scanJson: string, analyses: readonly [json: string, isOffset: OffsetTest][]): string {
  const scan = JSON.parse(scanJson) as FileFacts;
  for (const fact of scan.imports) fact.splice(3, 2);
  const parts: [facts: unknown, isOffset: OffsetTest][] = [
    [scan, (holder) => Array.isArray(holder)],
    ...analyses.map(([json, isOffset]): [unknown, OffsetTest] => [JSON.parse(json), isOffset]),
  ];
  const print = (replace: (offset: number) => number): string =>
    parts
      .map(([facts, isOffset]) =>
        JSON.stringify(facts, function (this: object, _, value: unknown) {
          return typeof value === 'number' && isOffset(this) ? replace(value) : value;
        }),
      )
      .join();

  const offsets = new Set<number>();
  print((offset) => offsets.add(offset).size);
  const ranks = new Map([...offsets].sort((a, b) => a - b).map((offset, rank) => [offset, rank]));
  return print((offset) => ranks.get(offset)!);
}
