/** One result, as a value, as the JSON that the cache or a thread delivered, or as both. */
export interface Slot {
  /** The hash of the analysis's argument, or nothing. */
  argument: string;
  json?: string;
  value?: unknown;
}

/** All that is known of one file's content. What came from the cache is decoded only when it is asked for. */
export class Entry {
  #slots?: Map<string, Slot>;

  constructor(
    public stamp: string,
    public hash: string,
    /** The slots as the cache holds them: name, argument and JSON of each, with tabs between. JSON holds no tab. */
    private stored?: Buffer,
  ) {}

  get slots(): ReadonlyMap<string, Slot> {
    return (this.#slots ??= decode(this.stored));
  }

  has(name: string, argument: string): boolean {
    return this.slots.get(name)?.argument === argument;
  }

  get(name: string): unknown {
    const slot = this.slots.get(name);
    if (slot && slot.value === undefined) slot.value = JSON.parse(slot.json!);
    return slot?.value;
  }

  set(name: string, slot: Slot): void {
    this.#slots = (this.#slots ?? decode(this.stored)).set(name, slot);
    this.stored = undefined;
  }

  encode(): Buffer | string {
    return (
      this.stored ?? [...this.slots].map(([name, { argument, json }]) => `${name}\t${argument}\t${json}`).join('\t')
    );
  }
}

function decode(stored: Buffer | undefined): Map<string, Slot> {
  const slots = new Map<string, Slot>();
  const fields = stored?.toString().split('\t') ?? [];
  for (let at = 0; at < fields.length; at += 3)
    slots.set(fields[at]!, { argument: fields[at + 1]!, json: fields[at + 2]! });
  return slots;
}
