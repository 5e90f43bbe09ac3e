import type { FileFacts } from '@nx-strata/source';

/** One result, as a value, as the JSON that the cache or a thread delivered, or as both. */
export interface Slot {
  /** The key of the analysis's argument, or nothing. */
  argument: string;
  json?: string;
  value?: unknown;
}

/**
 * Where an entry lies in the cache file. Up to `middle` is the first pass's JSON. Then come the name,
 * argument and JSON of each analysis, each after a tab. JSON holds no tab.
 */
export interface Stored {
  bytes: Buffer;
  start: number;
  middle: number;
  end: number;
}

/** All that is known of one file's content. What came from the cache is decoded only when it is asked for. */
export class Entry {
  #scan: FileFacts | string | undefined;
  #slots?: Map<string, Slot>;
  #stored?: Stored;

  constructor(
    public stamp: string,
    public hash: string,
    content: { scan: FileFacts | string } | Stored,
  ) {
    if ('scan' in content) this.#scan = content.scan;
    else this.#stored = content;
  }

  /** Its place in the cache file, while that says all there is. */
  get stored(): Stored | undefined {
    return this.#stored;
  }

  get scanJson(): string {
    const stored = this.#stored;
    const scan = this.#scan;
    if (stored) return stored.bytes.toString(undefined, stored.start, stored.middle);
    return typeof scan === 'string' ? scan : JSON.stringify(scan);
  }

  /** Decoded anew each time. Most are read once, and keeping them all would keep the garbage collector busy. */
  get facts(): FileFacts {
    return typeof this.#scan === 'object' ? this.#scan : (JSON.parse(this.scanJson) as FileFacts);
  }

  get problem(): FileFacts['problem'] {
    return typeof this.#scan === 'object' || this.scanJson.includes('"problem"') ? this.facts.problem : undefined;
  }

  get slots(): ReadonlyMap<string, Slot> {
    return (this.#slots ??= decode(this.#stored));
  }

  set(name: string, slot: Slot): void {
    this.#slots = (this.#slots ?? decode(this.#stored)).set(name, slot);
    this.#scan ??= this.scanJson;
    this.#stored = undefined;
  }

  encodeSlots(): string {
    let text = '';
    this.#slots?.forEach(({ argument, json }, name) => (text += `\t${name}\t${argument}\t${json}`));
    return text;
  }
}

export function valueOf(slot: Slot): unknown {
  return slot.value === undefined ? (slot.value = JSON.parse(slot.json!)) : slot.value;
}

function decode(stored: Stored | undefined): Map<string, Slot> {
  const slots = new Map<string, Slot>();
  const fields = stored?.bytes.toString(undefined, stored.middle, stored.end).split('\t') ?? [];
  for (let at = 1; at < fields.length; at += 3)
    slots.set(fields[at]!, { argument: fields[at + 1]!, json: fields[at + 2]! });
  return slots;
}
