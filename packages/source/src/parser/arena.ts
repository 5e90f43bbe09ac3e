// The memory that the native parser writes to. Reading it in place is several times faster than having it sent as JSON.
import { once } from '@nx-strata/model';
import type { ParserOptions } from 'oxc-parser';

export type Dialect = Required<Pick<ParserOptions, 'lang' | 'sourceType'>>;

/** The release whose memory layout this folder knows. Any other is used through its plain API. */
export const PARSER_VERSION = '0.163.0';

export const TREE_OPTIONS = { preserveParens: false, astType: 'ts' } as const;

const FILE_NAMES = { js: 'a.js', jsx: 'a.jsx', ts: 'a.ts', tsx: 'a.tsx', dts: 'a.d.ts' };

interface Native {
  rawTransferSupported(): boolean;
  createBuffer(): ArrayBuffer;
  commitBuffer(memory: ArrayBuffer, start: number): void;
  parseRawSync(name: string, memory: ArrayBuffer, start: number, length: number, options?: ParserOptions): void;
}

type Layout = Record<
  'BUFFER_SIZE' | 'ACTIVE_SIZE' | 'SOURCE_PADDING' | 'COMMITTED_START_POINTER_POS' | 'DATA_POINTER_POS_32',
  number
>;

/** Holds one parsed file at a time. */
export class Arena {
  readonly bytes: Buffer & { int32: Int32Array; float64: Float64Array };
  /** Counts the parses, so that a reader can tell whether its file is still here. */
  parses = 0;
  sourceStart = 0;
  sourceLength = 0;
  readonly #memory: ArrayBuffer;
  /** Memory is handed out from the end, and this holds how far down. */
  readonly #committed: Int32Array;

  constructor(
    private readonly native: Native,
    private readonly layout: Layout,
  ) {
    const memory = (this.#memory = native.createBuffer());
    const size = layout.BUFFER_SIZE;
    const views = { int32: new Int32Array(memory, 0, size / 4), float64: new Float64Array(memory, 0, size / 8) };
    this.bytes = Object.assign(Buffer.from(memory, 0, size), views);
    this.#committed = new Int32Array(memory, layout.COMMITTED_START_POINTER_POS, 1);
  }

  /** Returns the address of the result. The same text always comes to lie at the same addresses. */
  parse(script: string, { lang, sourceType }: Dialect, isForTree: boolean): number {
    const { native, layout, bytes } = this;
    const room = script.length * 3;
    const start = layout.ACTIVE_SIZE - layout.SOURCE_PADDING - room;
    if (start < this.#committed[0]!) native.commitBuffer(this.#memory, start);
    this.parses++;
    this.sourceStart = start;
    this.sourceLength = bytes.write(script, start, room);
    // Options take as long to pass as a small file takes to parse, and a name can say as much.
    const options =
      isForTree || sourceType !== 'unambiguous' ? ({ lang, sourceType, ...TREE_OPTIONS } as const) : undefined;
    native.parseRawSync(FILE_NAMES[lang], this.#memory, start, this.sourceLength, options);
    return bytes.int32[layout.DATA_POINTER_POS_32]!;
  }
}

/**
 * This thread's arena, made on first use: a run that is served from the cache never needs it.
 * It reserves gigabytes of address space, so there is none under a `ulimit -v` that refuses them.
 */
export const arena = once((): Arena | undefined => {
  if ((require('oxc-parser/package.json') as { version: string }).version !== PARSER_VERSION) return undefined;
  const native = require('oxc-parser/src-js/bindings') as Native;
  try {
    const layout = require('oxc-parser/src-js/generated/constants') as Layout;
    return native.rawTransferSupported() ? new Arena(native, layout) : undefined;
  } catch {
    return undefined;
  }
});

export function hasRawTransfer(): boolean {
  return arena() !== undefined;
}
