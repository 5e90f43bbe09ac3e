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
    // Offsets mostly come in order.
    const last = starts.length - (scanned === Infinity ? 1 : 2);
    if (starts[last]! <= offset) return { line: last + 1, column: offset - starts[last]! + 1 };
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
