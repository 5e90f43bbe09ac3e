import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type * as Zlib from 'node:zlib';
import { writeAtomically } from '../disk/write';
import { Entry, type Stored } from './entry';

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

/** By column, which is several times quicker to read than a row per file. */
interface Index {
  paths: string[];
  stamps: string[];
  hashes: string[];
  /** Two for each file: the bytes of its first pass, and of its analyses. */
  sizes: number[];
}

export function cacheFileOf(root: string): string {
  const own = existsSync(join(root, 'node_modules')) ? 'node_modules/.cache/nx-strata' : '.nx/strata';
  return join(process.env['NX_STRATA_CACHE_DIRECTORY'] || join(root, own), 'facts');
}

function headerOf(body: readonly Buffer[]): string {
  const { crc32 } = require('node:zlib') as typeof Zlib;
  const length = body.reduce((sum, part) => sum + part.length, 0);
  return `nx-strata ${BUILD} ${length} ${body.reduce((sum, part) => crc32(part, sum), 0)}\n`;
}

/**
 * The file holds a line each for its checksum, the result and an index, and then every entry,
 * end to end. A cache that is missing, damaged or from another build is simply empty.
 */
export function readCache(file: string): Cache {
  const entries = new Map<string, Entry>();
  try {
    const bytes = readFileSync(file);
    let at = 0;
    const line = (): string => bytes.toString('utf8', at, (at = bytes.indexOf(NEWLINE, at) + 1) - 1);
    if (`${line()}\n` !== headerOf([bytes.subarray(at)])) return { entries };
    const result = line() || undefined;
    const { paths, stamps, hashes, sizes } = JSON.parse(line()) as Index;
    paths.forEach((path, row) => {
      const stored = { bytes, start: at, middle: (at += sizes[2 * row]!), end: (at += sizes[2 * row + 1]!) };
      entries.set(path, new Entry(stamps[row]!, hashes[row]!, stored));
    });
    return { entries, result };
  } catch {
    return { entries: new Map() };
  }
}

/** Parallel runs each replace the whole file, and any one of them is right. */
export function writeCache(file: string, { entries, result = '' }: Cache): void {
  const body = encode(entries, result);
  const folder = dirname(file);
  try {
    if (!existsSync(folder)) writeAtomically(join(folder, '.gitignore'), '*\n');
    writeAtomically(file, [Buffer.from(headerOf(body)), ...body]);
    for (const draft of readdirSync(folder).filter((name) => /^facts\..*\.tmp$/.test(name))) {
      if (Date.now() - statSync(join(folder, draft)).mtimeMs > ABANDONED_MS) rmSync(join(folder, draft));
    }
  } catch {
    // A read-only or full disk costs the next run its head start, and nothing else.
  }
}

/** Unchanged neighbours are passed on as one piece of the old file. */
function encode(entries: Cache['entries'], result: string): Buffer[] {
  const index: Index = { paths: [], stamps: [], hashes: [], sizes: [] };
  const pieces: (Stored | string[])[] = [];
  entries.forEach((entry, path) => {
    const { stored } = entry;
    const last = pieces[pieces.length - 1];
    index.paths.push(path);
    index.stamps.push(entry.stamp);
    index.hashes.push(entry.hash);
    if (stored) {
      index.sizes.push(stored.middle - stored.start, stored.end - stored.middle);
      if (last && !Array.isArray(last) && last.end === stored.start) last.end = stored.end;
      else pieces.push({ ...stored });
      return;
    }
    const texts = [entry.scanJson, entry.encodeSlots()];
    index.sizes.push(...texts.map((text) => Buffer.byteLength(text)));
    if (Array.isArray(last)) last.push(...texts);
    else pieces.push(texts);
  });
  return [[`${result}\n${JSON.stringify(index)}\n`], ...pieces].map((piece) =>
    Array.isArray(piece) ? Buffer.from(piece.join('')) : piece.bytes.subarray(piece.start, piece.end),
  );
}
