/** One result, as a value, as the JSON that the cache or a thread delivered, or as both. */
interface Slot {
  argument: string;
  json?: string;
  value?: unknown;
}

/** All that is known of one file's content. JSON is parsed and written only when it has to be. */
export class Entry {
  readonly #slots = new Map<string, Slot>();

  constructor(
    public stamp: string,
    public hash: string,
  ) {}

  /** Reads the fields of a cache line. JSON holds no tab. */
  static fromFields(fields: string[], first: number): Entry {
    const entry = new Entry(fields[first]!, fields[first + 1]!);
    for (let at = first + 2; at < fields.length; at += 3)
      entry.set(fields[at]!, { argument: fields[at + 1]!, json: fields[at + 2]! });
    return entry;
  }

  toFields(): string[] {
    const fields = [this.stamp, this.hash];
    for (const [name, slot] of this.#slots) fields.push(name, slot.argument, slot.json ?? JSON.stringify(slot.value));
    return fields;
  }

  has(name: string, argument: string): boolean {
    return this.#slots.get(name)?.argument === argument;
  }

  get(name: string): unknown {
    const slot = this.#slots.get(name);
    return slot && ('value' in slot ? slot.value : (slot.value = JSON.parse(slot.json!)));
  }

  set(name: string, slot: Slot): void {
    this.#slots.set(name, slot);
  }
}
