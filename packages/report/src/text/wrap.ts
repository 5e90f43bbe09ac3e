/** Narrower than this, wrapping makes a paragraph harder to read. Wider, the eye loses the line. */
const WIDTH = { least: 50, most: 118 };

/** Breaks a line at its spaces. The later parts keep its indent, and `hang` more. A long path is never broken. */
export function wrap(line: string, width: number | undefined, hang = 0): string[] {
  if (width === undefined || width < WIDTH.least) return [line];
  const limit = Math.min(width, WIDTH.most);
  const indent = ' '.repeat(line.length - line.trimStart().length + hang);
  const lines: string[] = [];
  let rest = line;
  while (rest.length > limit) {
    const before = rest.lastIndexOf(' ', limit);
    const at = before > indent.length ? before : rest.indexOf(' ', limit);
    if (at <= indent.length) break;
    lines.push(rest.slice(0, at));
    rest = indent + rest.slice(at + 1);
  }
  return [...lines, rest];
}
