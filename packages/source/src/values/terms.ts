// A file reduced to what can bear on a value. It is plain JSON, so a warm run evaluates configs without parsing them.

export type Span = [line: number, column: number, start: number, end: number];

export type Primitive = string | number | boolean | null | undefined;

export interface Member {
  /** Absent for a spread. */
  key?: Term;
  value: Term;
}

export type Term = { at: Span } & (
  | { is: 'literal'; value?: Primitive }
  | { is: 'name'; name: string }
  | { is: 'template'; parts: Term[] }
  | { is: 'array'; items: Term[] }
  | { is: 'spread'; value: Term }
  | { is: 'object'; members: Member[]; isClass?: true }
  | { is: 'member'; object: Term; key: Term }
  | { is: 'call'; callee: Term; args: Term[]; form: 'call' | 'new' | 'jsx' }
  | { is: 'function'; params: Pattern[]; body: Step[] }
  | { is: 'choice'; test: Term; yes: Term; no: Term }
  | { is: 'operator'; operator: string; operands: Term[] }
  | { is: 'assign'; target: Term; value: Term }
  /** `name` is `*` for the namespace. */
  | { is: 'import'; specifier: string; name: string }
  /** Its parts are still evaluated, for the calls in them. */
  | { is: 'opaque'; parts: Term[] }
);

export type TermOf<Kind extends Term['is']> = Extract<Term, { is: Kind }>;

export interface Pattern {
  name?: string;
  /** The parts of a destructuring, with the key that each takes. */
  parts?: [key: Term, Pattern][];
  rest?: true;
  fallback?: Term;
}

export type Step =
  | { does: 'declare'; pattern: Pattern; value: Term; keyword?: string }
  | { does: 'evaluate' | 'return'; value: Term }
  | { does: 'branch'; test: Term; yes: Step[]; no: Step[] }
  | { does: 'loop'; over: Term; pattern: Pattern; body: Step[] }
  /** `break`, `continue` and `throw`. */
  | { does: 'leave' };

export interface Script {
  /** Local names, bound on first use so that an import that no value needs is never read. */
  imports: [name: string, TermOf<'import'>][];
  steps: Step[];
  exports: [name: string, Term][];
  /** The specifiers of `export *`. */
  stars: string[];
}
