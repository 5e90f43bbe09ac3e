import { firstFrom } from './collections';

/** Both start at 1. Columns count UTF-16 code units, as editors do. */
export interface Position {
  line: number;
  column: number;
}

export interface Location extends Position {
  file: string;
}

/** Turns offsets into positions. It reads only as far as it is asked, since imports sit at the top. */
export function positionsIn(text: string): (offset: number) => Position {
  const starts = [0];
  const lineEnd = text.includes('\r') ? /\r\n?|\n/g : undefined;
  let scanned = 0;
  return (offset) => {
    while (scanned <= offset) {
      const next = lineEnd ? (lineEnd.test(text) ? lineEnd.lastIndex : 0) : text.indexOf('\n', scanned) + 1;
      if (next > 0) starts.push((scanned = next));
      else scanned = Infinity;
    }
    const line = Math.max(1, firstFrom(starts, offset + 1));
    return { line, column: offset - starts[line - 1]! + 1 };
  };
}
