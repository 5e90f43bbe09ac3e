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
  const lineEnd = /\r\n?|\n/g;
  let scanned = 0;
  return (offset) => {
    while (scanned <= offset) {
      if (lineEnd.test(text)) starts.push((scanned = lineEnd.lastIndex));
      else scanned = Infinity;
    }
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle]! <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - starts[low]! + 1 };
  };
}
