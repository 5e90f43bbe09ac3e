import { isAscii, isUtf8 } from 'node:buffer';

/** Decodes a file as editors save it. Undefined when it is not text. */
export function decode(bytes: Buffer): string | undefined {
  // Nearly every file, and quicker to copy than to decode.
  if (isAscii(bytes) && bytes[0] !== 0 && bytes[1] !== 0) return bytes.toString('latin1');
  const [first, second] = bytes;
  if (isUtf16(bytes)) {
    // A copy, because swapping works in place.
    const units = Buffer.from(bytes.subarray(hasUtf16Mark(bytes) ? 2 : 0, bytes.length - (bytes.length % 2)));
    return (first === 0xfe || first === 0 ? units.swap16() : units).toString('utf16le');
  }
  if (isUtf8(bytes)) return withoutMark(bytes.toString('utf8'));
  if (bytes.includes(0)) return undefined;
  // Legacy code pages differ only in letters that comments and strings hold, one byte each.
  return first === 0xef && second === 0xbb ? withoutMark(bytes.toString('utf8')) : bytes.toString('latin1');
}

export function isUtf16(bytes: Buffer): boolean {
  return hasUtf16Mark(bytes) || looksLikeUtf16(bytes);
}

function hasUtf16Mark(bytes: Buffer): boolean {
  return (bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff);
}

function withoutMark(text: string): string {
  return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
}

/** Without a mark, UTF-16 shows in the zero half of each of the first few ASCII characters. */
function looksLikeUtf16(bytes: Buffer): boolean {
  if (bytes.length < 4 || bytes.length % 2 === 1) return false;
  const zero = bytes[0] === 0 ? 0 : 1;
  return [0, 2].every((at) => bytes[at + zero] === 0 && bytes[at + 1 - zero] !== 0);
}
