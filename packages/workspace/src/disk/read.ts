import { codeOf, messageOf } from '@nx-strata/model';
import { decode } from '@nx-strata/source';
import { closeSync, fstatSync, openSync, readSync, type Stats } from 'node:fs';

/** Far above hand-written code, and above all but the largest bundles. */
export const MAX_FILE_BYTES = 20 * 1024 * 1024;

export interface ReadFailure {
  kind: 'unreadable' | 'limit';
  message: string;
  missing?: boolean;
}

const shared = Buffer.allocUnsafeSlow(1024 * 1024);

/** The bytes are valid only until the next call, which saves an allocation per file. */
export function readBytes(file: string, withStats = false): { bytes: Buffer; stats?: Stats } | ReadFailure {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, 'r');
    // Before the read, so that an edit in between leaves old stats with new content, and not the reverse.
    let stats = withStats ? fstatSync(descriptor) : undefined;
    let buffer = shared;
    let length = readSync(descriptor, buffer, 0, buffer.length, null);
    if (length === shared.length) {
      stats ??= fstatSync(descriptor);
      if (stats.size > MAX_FILE_BYTES) {
        return { kind: 'limit', message: `This file is larger than the limit of ${MAX_FILE_BYTES / 1024 / 1024} MB` };
      }
      buffer = Buffer.concat([shared], Math.max(stats.size, length));
    }
    // A read may stop short of the end, but only after a whole number of blocks.
    for (
      let read = length;
      read > 0 && length < buffer.length && (buffer !== shared || length % 512 === 0);
      length += read
    ) {
      read = readSync(descriptor, buffer, length, buffer.length - length, null);
    }
    return { bytes: buffer.subarray(0, length), stats };
  } catch (error) {
    const missing = codeOf(error) === 'ENOENT' || codeOf(error) === 'ENOTDIR';
    return { kind: 'unreadable', message: `This file cannot be read: ${causeOf(error)}`, missing };
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export const NOT_TEXT: ReadFailure = { kind: 'unreadable', message: 'This is not a text file' };

export function readText(file: string): string | ReadFailure {
  const read = readBytes(file);
  return 'bytes' in read ? (decode(read.bytes) ?? NOT_TEXT) : read;
}

const CAUSES: Record<string, string> = {
  ENOENT: 'it does not exist, or is a link to nothing',
  ELOOP: 'it is a link that leads back to itself',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'a part of its path is not a folder',
  EEXIST: 'a part of its path is not a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** A failed system call in plain words, without the absolute path that Node puts in its message. */
export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ''] ?? codeOf(error) ?? messageOf(error);
}
