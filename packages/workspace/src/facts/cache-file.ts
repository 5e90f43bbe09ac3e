import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type * as Zlib from 'node:zlib';
import { writeAtomically } from '../disk/write';
import { Entry } from './entry';

/** A hash of the sources and dependencies, set by the build. Facts from any other build are dropped. */
declare const STRATA_BUILD: string | undefined;

const BUILD = typeof STRATA_BUILD === 'string' ? STRATA_BUILD : 'source';
const ABANDONED_MS = 60 * 60 * 1000;
const NEWLINE = 10;

export interface Cache {
  entries: Map<string, Entry>;
  /** The last result that was worked out from exactly these entries, as JSON. */
  result?: string;
}

type IndexRow = [path: string, stamp: string, hash: string, bytes: number];

export function cacheFileOf(root: string): string {
  const own = existsSync(join(root, 'node_modules')) ? 'node_modules/.cache/nx-strata' : '.nx/strata';
  return join(process.env['NX_STRATA_CACHE_DIRECTORY'] || join(root, own), 'facts');
}

function headerOf(body: Buffer): string {
  return `nx-strata ${BUILD} ${body.length} ${(require('node:zlib') as typeof Zlib).crc32(body)}\n`;
}

/**
 * The file holds a line each for its checksum, the result and an index, and then every entry's
 * slots, end to end. A cache that is missing, damaged or from another build is simply empty.
 */
export function readCache(file: string): Cache {
  const entries = new Map<string, Entry>();
  try {
    const bytes = readFileSync(file);
    let at = 0;
    const line = (): string => bytes.toString('utf8', at, (at = bytes.indexOf(NEWLINE, at) + 1) - 1);
    if (`${line()}\n` !== headerOf(bytes.subarray(at))) return { entries };
    const result = line() || undefined;
    for (const row of JSON.parse(line()) as IndexRow[]) {
      entries.set(row[0], new Entry(row[1], row[2], bytes.subarray(at, (at += row[3]))));
    }
    return { entries, result };
  } catch {
    return { entries: new Map() };
  }
}

/** Parallel runs each replace the whole file, and any one of them is right. */
export function writeCache(file: string, { entries, result = '' }: Cache): void {
  const index: IndexRow[] = [];
  const slots: Buffer[] = [];
  entries.forEach((entry, path) => {
    const encoded = entry.encode();
    const bytes = typeof encoded === 'string' ? Buffer.from(encoded) : encoded;
    index.push([path, entry.stamp, entry.hash, bytes.length]);
    slots.push(bytes);
  });
  const body = Buffer.concat([Buffer.from(`${result}\n${JSON.stringify(index)}\n`), ...slots]);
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
