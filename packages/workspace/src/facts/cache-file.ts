import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { writeAtomically } from '../disk/write';
import { Entry } from './entry';

/** A hash of the sources and dependencies, set by the build. Facts from any other build are dropped. */
declare const STRATA_BUILD: string | undefined;

const BUILD = typeof STRATA_BUILD === 'string' ? STRATA_BUILD : 'source';
const ABANDONED_MS = 60 * 60 * 1000;

export function cacheFileOf(root: string): string {
  const installed = existsSync(join(root, 'node_modules'));
  const folder =
    process.env['NX_STRATA_CACHE_DIRECTORY'] || join(root, installed ? 'node_modules/.cache/nx-strata' : '.nx/strata');
  return join(folder, 'facts');
}

function headerOf(body: Buffer): string {
  return `nx-strata ${BUILD} ${body.length} ${crc32(body)}\n`;
}

/** A line per file. A cache that is missing, damaged or from another build is simply empty. */
export function readCache(file: string): Map<string, Entry> {
  const entries = new Map<string, Entry>();
  try {
    const bytes = readFileSync(file);
    const body = bytes.subarray(bytes.indexOf('\n') + 1);
    if (bytes.toString('latin1', 0, bytes.length - body.length) !== headerOf(body)) return entries;
    // Line by line, since the whole may be longer than a string can be.
    for (let start = 0, end; (end = body.indexOf(10, start)) >= 0; start = end + 1) {
      const fields = body.toString('utf8', start, end).split('\t');
      entries.set(fields[0]!, Entry.fromFields(fields, 1));
    }
  } catch {
    entries.clear();
  }
  return entries;
}

/** Parallel runs each replace the whole file, and any one of them is right. */
export function writeCache(file: string, entries: ReadonlyMap<string, Entry>): void {
  const lines: Buffer[] = [];
  for (const [path, entry] of entries) {
    if (entry.hash && !/[\t\n]/.test(path)) lines.push(Buffer.from(`${path}\t${entry.toFields().join('\t')}\n`));
  }
  const body = Buffer.concat(lines);
  const folder = dirname(file);
  try {
    if (!existsSync(folder)) writeAtomically(join(folder, '.gitignore'), '*\n');
    writeAtomically(file, Buffer.concat([Buffer.from(headerOf(body)), body]));
    for (const draft of readdirSync(folder).filter((name) => /^facts\..*\.tmp$/.test(name))) {
      if (Date.now() - statSync(join(folder, draft)).mtimeMs > ABANDONED_MS) rmSync(join(folder, draft));
    }
  } catch {
    // A read-only or full disk costs the next run its head start, and nothing else.
  }
}
