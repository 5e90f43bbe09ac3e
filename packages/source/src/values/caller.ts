import { callBuiltin, qualifiedName } from './builtins';
import { Interpreter, placeIn } from './interpreter';
import { callMethod, type Invocation } from './methods';
import { textOf } from './read';
import { Scope } from './scope';
import { asItem, keyOf, memberOf } from './structures';
import type { TermOf } from './terms';
import { arrayOf, either, optionsOf, type Place, primitive, unknown, type Value, type ValueOf } from './value';

/** How often a function may be under way at once. */
const MAX_RECURSION = 3;

type Site = Pick<ValueOf<'call'>, 'name' | 'form' | 'at'>;

/** Evaluates calls: it follows the workspace's own functions, knows a few others, and records the rest. */
export abstract class Caller extends Interpreter {
  /** Every call so far that could not be followed, whether or not its result was kept. */
  readonly calls: ValueOf<'call'>[] = [];
  /** Every call so far of a function that was followed. `inner` is the range of `calls` that it added. */
  readonly followed: (ValueOf<'call'> & { inner: [number, number]; makesFunction: boolean })[] = [];
  /** The functions that have been called, with the calls that were under way when each of the others was made. */
  protected readonly called = new Set<Value>();
  protected readonly madeUnder = new Map<Value, readonly Place[]>();
  protected stack: readonly Place[] = [];
  readonly #active: TermOf<'function'>[] = [];
  /** Whether the innermost function was given its arguments. */
  #hasArguments = false;

  protected get trustsConditions(): boolean {
    return !this.isApplication || this.stack.length > 0 || this.#hasArguments;
  }

  protected abstract required(specifier: string, at: Place, isDynamic: boolean): Value | undefined;
  protected abstract resolved(specifier: string, at: Place): Value | undefined;
  protected abstract enters(callee: ValueOf<'function'>, form: Site['form']): boolean;

  protected evaluateCall({ callee, args: terms, form, at: span }: TermOf<'call'>, scope: Scope): Value {
    const at = placeIn(scope, span);
    if (callee.is !== 'member') {
      const site = { name: callee.is === 'name' ? callee.name : '', form, at };
      // Reading the argument of Angular's `inject(Service)` would load every service behind it.
      const args = this.isApplication && site.name === 'inject' ? [] : this.evaluateAll(terms, scope);
      return this.#apply(this.evaluate(callee, scope), args, site);
    }
    const [receivers, key] = this.evaluateAll([callee.object, callee.key], scope);
    const args = this.evaluateAll(terms, scope);
    const site = { name: keyOf(key!) ?? '', form, at };
    const results = optionsOf(receivers).map((receiver) => {
      this.spend(receiver.type === 'array' ? receiver.items.length : 1);
      const result = callMethod(receiver, site.name, this.#invocation(args, at));
      return result ?? this.#apply(memberOf(receiver, key!, at), args, site);
    });
    return either(results, at);
  }

  /** Runs a function's body. Without `args`, every parameter is unknown. */
  protected enter(callee: ValueOf<'function'>, args: Value[] | undefined, stack: readonly Place[]): Value {
    const { term, at } = callee;
    if (this.#active.filter((active) => active === term).length >= MAX_RECURSION) return unknown(at);
    const scope = new Scope(at.file, this.doubt, callee.scope);
    const [outer, made, returns] = [this.stack, this.functions.length, [] as Value[]];
    const hadArguments = this.#hasArguments;
    this.#hasArguments = args !== undefined;
    this.called.add(callee);
    this.#active.push(term);
    this.stack = stack;
    const spread = args?.findIndex(({ type }) => type === 'spread') ?? -1;
    term.params.forEach((param, index) => {
      let value: Value = { type: 'unknown', at, parameter: true };
      if (args && param.rest) value = arrayOf(args.slice(index), at);
      else if (args) value = asItem(args[spread >= 0 && index > spread ? spread : index] ?? primitive(undefined, at));
      this.bind(param, value, scope);
    });
    const ends = this.execute(term.body, scope, returns);
    for (const inner of this.functions.slice(made)) if (!this.madeUnder.has(inner)) this.madeUnder.set(inner, stack);
    this.stack = outer;
    this.#hasArguments = hadArguments;
    this.#active.pop();
    if (!ends) returns.push(this.exhausted ? unknown(at) : primitive(undefined, at));
    return either(returns, at);
  }

  #invocation(args: Value[], at: Place): Invocation {
    const apply = (callee: Value, given: Value[]): Value =>
      callee.type === 'function' && callee.at.file === at.file
        ? this.enter(callee, given, this.stack)
        : this.#apply(callee, given, { name: '', form: 'call', at });
    return { args, at, apply, isOpen: (selector) => this.isOpen(selector) };
  }

  #apply(callees: Value, args: Value[], site: Site): Value {
    const { at } = site;
    const results = optionsOf(callees).map((callee): Value => {
      this.spend(1);
      if (callee.type === 'function' && this.enters(callee, site.form)) {
        const [{ stack }, first, made] = [this, this.calls.length, this.functions.length];
        const result = this.enter(callee, args, [...stack, at]);
        const makesFunction = this.functions.length > made;
        this.followed.push({
          type: 'call',
          ...site,
          callee,
          args,
          stack,
          inner: [first, this.calls.length],
          makesFunction,
        });
        return result;
      }
      if (callee.type === 'object' && callee.isClass && site.form === 'new') return callee;
      const known = callee.type === 'external' ? this.#builtin(callee, args, at) : undefined;
      if (known) return known;
      const name = (callee.type === 'external' && callee.path.at(-1)) || site.name;
      this.calls.push({ type: 'call', ...site, name, callee, args, stack: this.stack });
      return this.calls.at(-1)!;
    });
    return either(results, at);
  }

  #builtin(callee: ValueOf<'external'>, args: Value[], at: Place): Value | undefined {
    const name = qualifiedName(callee);
    if (name !== 'require' && name !== 'import' && name !== 'require.resolve') {
      for (const arg of args)
        this.spend(arg.type === 'object' ? arg.properties.size : arg.type === 'array' ? arg.items.length : 0);
      return callBuiltin(callee, this.#invocation(args, at));
    }
    const results = optionsOf(args[0]).map((option) => {
      const specifier = textOf(option);
      if (specifier === undefined) return undefined;
      return name === 'require.resolve'
        ? this.resolved(specifier, at)
        : this.required(specifier, at, name === 'import');
    });
    return results.every((result) => !!result) ? either(results, at) : undefined;
  }
}
