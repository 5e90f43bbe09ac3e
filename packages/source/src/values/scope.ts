import type { Value } from './value';

/** A function stands for an import that nothing has needed yet. */
type Binding = Value | (() => Value);

/** The variables of a file, a call or a block. */
export class Scope {
  readonly #bindings = new Map<string, Binding>();

  constructor(
    readonly file: string,
    /** How many undecided branches were open when it began. An assignment under more of them may not happen. */
    readonly doubt: number,
    readonly parent?: Scope,
    readonly isBlock = false,
  ) {}

  set(name: string, binding: Binding): void {
    this.#bindings.set(name, binding);
  }

  get(name: string): Value | undefined {
    const owner = this.ownerOf(name);
    if (!owner) return undefined;
    const binding = owner.#bindings.get(name)!;
    if (typeof binding !== 'function') return binding;
    const value = binding();
    owner.set(name, value);
    return value;
  }

  ownerOf(name: string): Scope | undefined {
    return this.#bindings.has(name) ? this : this.parent?.ownerOf(name);
  }

  /** Where a `var` belongs. */
  get hoisting(): Scope {
    return this.isBlock ? this.parent!.hoisting : this;
  }
}
