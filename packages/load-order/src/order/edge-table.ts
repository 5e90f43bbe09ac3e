import type { Import, SourceFile } from '@nx-strata/model';

const [ERASED, KEPT] = [1, 2];

/**
 * Imports as numbers, since each of a thousand failing cycles may have the whole workspace above it.
 * Those of file `n` are at the places from `starts[n]` up to `starts[n + 1]`.
 */
export class EdgeTable {
  readonly starts: Int32Array;
  /** The number at the far end of each import. */
  readonly ends: Int32Array;
  readonly edges: Import[] = [];
  readonly #erased: Uint8Array;

  /** An import whose end is undefined is left out. */
  constructor(
    files: readonly SourceFile[],
    edgesOf: (file: SourceFile) => readonly Import[],
    endOf: (edge: Import) => number | undefined,
  ) {
    const ends: number[] = [];
    this.starts = new Int32Array(files.length + 1);
    files.forEach((file, index) => {
      const edges = edgesOf(file);
      for (let at = 0; at < edges.length; at++) {
        const end = endOf(edges[at]!);
        if (end === undefined) continue;
        ends.push(end);
        this.edges.push(edges[at]!);
      }
      this.starts[index + 1] = ends.length;
    });
    this.ends = new Int32Array(ends);
    this.#erased = new Uint8Array(ends.length);
  }

  /** The first question about an import may parse its file. */
  isErased(at: number): boolean {
    return (this.#erased[at] ||= this.edges[at]!.kind === 'type' ? ERASED : KEPT) === ERASED;
  }
}
