import { dependsOnParameter } from './read';
import { Scope } from './scope';
import { asItem, external, memberOf, operate, setProperty, spreadInto, spreadItems } from './structures';
import type { Pattern, Span, Step, Term, TermOf } from './terms';
import {
  arrayOf,
  concatenate,
  either,
  isNullish,
  isTruthy,
  objectOf,
  optionsOf,
  type Place,
  primitive,
  unknown,
  type Value,
  type ValueOf,
} from './value';

const MAX_STEPS = 300_000;
const MAX_DEPTH = 250;

export function placeIn({ file }: Scope, span: Span): Place {
  return { file, line: span[0], column: span[1], start: span[2], end: span[3] };
}

/** Evaluates terms and steps. Where a condition is unknown it takes both branches. */
export abstract class Interpreter {
  /** Every function made so far. */
  protected readonly functions: ValueOf<'function'>[] = [];
  protected doubt = 0;
  #steps = 0;
  #depth = 0;

  /** Whether the work limit was reached. From then on, every value is unknown. */
  get exhausted(): boolean {
    return this.#steps > MAX_STEPS;
  }

  protected abstract get isApplication(): boolean;
  /** Whether conditions count. Where no caller is known they rest on flags, which a build may replace. */
  protected abstract get trustsConditions(): boolean;
  protected abstract evaluateCall(term: TermOf<'call'>, scope: Scope): Value;
  protected abstract imported(specifier: string, name: string, at: Place): Value;

  /** Counts work towards the limit. */
  protected spend(steps: number): void {
    this.#steps += steps;
  }

  protected evaluate(term: Term, scope: Scope): Value {
    const at = placeIn(scope, term.at);
    if (this.#steps++ > MAX_STEPS || this.#depth > MAX_DEPTH) return unknown(at);
    this.#depth++;
    const value = this.#evaluate(term, scope, at);
    this.#depth--;
    return value;
  }

  protected evaluateAll(terms: readonly Term[], scope: Scope): Value[] {
    // Not `flatMap`, which takes several times as long as the terms do.
    const values: Value[] = [];
    for (const term of terms) {
      if (term.is !== 'spread') values.push(this.evaluate(term, scope));
      else for (const item of spreadItems(this.evaluate(term.value, scope))) values.push(item);
    }
    this.spend(values.length);
    return values;
  }

  /** Collects what the steps may return. True when they never reach their end. */
  protected execute(steps: readonly Step[], scope: Scope, returns: Value[]): boolean {
    if (this.exhausted || this.#depth > MAX_DEPTH) return false;
    this.#depth++;
    const ends = steps.some((step) => this.#execute(step, scope, returns));
    this.#depth--;
    return ends;
  }

  protected bind({ name, parts = [], fallback }: Pattern, given: Value, scope: Scope, owner = scope): void {
    const withFallback = (option: Value): Value[] => {
      if (option.type === 'primitive') return [option.value === undefined ? this.evaluate(fallback!, scope) : option];
      return isTruthy(option) ? [option] : [option, this.evaluate(fallback!, scope)];
    };
    const value = fallback ? either(optionsOf(given).flatMap(withFallback), given.at) : given;
    if (name) owner.set(name, value);
    const taken: string[] = [];
    for (const [term, part] of parts) {
      const key = this.evaluate(term, scope);
      this.bind(part, part.rest ? restOf(value, key, taken) : memberOf(value, key, key.at), scope, owner);
      if (key.type === 'primitive') taken.push(String(key.value));
    }
  }

  /** Runs something that may not happen. */
  protected perhaps<Result>(run: () => Result): Result {
    this.doubt++;
    const result = run();
    this.doubt--;
    return result;
  }

  #execute(step: Step, scope: Scope, returns: Value[]): boolean {
    const inner = (): Scope => new Scope(scope.file, this.doubt, scope, true);
    switch (step.does) {
      case 'declare': {
        let value = this.evaluate(step.value, scope);
        // `let ready = false` says nothing about the time of a later call.
        if (
          this.isApplication &&
          !scope.parent &&
          step.keyword !== 'const' &&
          !isTruthy(value) &&
          value.type === 'primitive'
        )
          value = unknown(value.at);
        this.bind(step.pattern, value, scope, step.keyword === 'var' ? scope.hoisting : scope);
        return false;
      }
      case 'evaluate':
        this.evaluate(step.value, scope);
        return false;
      case 'return':
        returns.push(this.evaluate(step.value, scope));
        return true;
      case 'leave':
        return true;
      case 'branch': {
        const holds = this.#holds(step.test, scope);
        if (holds !== undefined) return this.execute(holds ? step.yes : step.no, inner(), returns);
        const ends = this.perhaps(() => [step.yes, step.no].map((arm) => this.execute(arm, inner(), returns)));
        return !ends.includes(false);
      }
      case 'loop': {
        const list = this.evaluate(step.over, scope);
        const items = spreadItems(list);
        // A list that starts empty is filled later.
        for (const item of spreadItems(
          items.length === 0 && this.isApplication ? unknown(list.at) : arrayOf(items, list.at),
        )) {
          const round = (): void => {
            const local = inner();
            this.bind(step.pattern, asItem(item), local);
            this.execute(step.body, local, returns);
          };
          this.spend(1);
          if (item.type === 'spread') this.perhaps(round);
          else round();
        }
        return false;
      }
    }
  }

  #holds(test: Term, scope: Scope): boolean | undefined {
    const value = this.evaluate(test, scope);
    return this.trustsConditions || test.is === 'literal' ? isTruthy(value) : undefined;
  }

  /** Whether to give up on a lookup by this key or test, where the alternative is to take every row. */
  protected isOpen(selector: Value): boolean {
    return this.isApplication && dependsOnParameter(selector);
  }

  #evaluate(term: Term, scope: Scope, at: Place): Value {
    switch (term.is) {
      case 'literal':
        return primitive(term.value, at);
      case 'name':
        return scope.get(term.name) ?? external(undefined, [term.name], at);
      case 'template':
        return concatenate(this.evaluateAll(term.parts, scope), at);
      case 'array':
        return arrayOf(this.evaluateAll(term.items, scope), at);
      case 'object':
        return this.#object(term, scope, at);
      case 'member': {
        const [object, key] = [this.evaluate(term.object, scope), this.evaluate(term.key, scope)];
        return key.type !== 'primitive' && this.isOpen(key)
          ? unknown(at, arrayOf([object, key], at))
          : memberOf(object, key, at);
      }
      case 'call':
        return this.evaluateCall(term, scope);
      case 'function':
        this.functions.push({ type: 'function', term, scope, at });
        return this.functions.at(-1)!;
      case 'choice': {
        const holds = this.#holds(term.test, scope);
        if (holds !== undefined) return this.evaluate(holds ? term.yes : term.no, scope);
        return this.perhaps(() => either(this.evaluateAll([term.yes, term.no], scope), at));
      }
      case 'operator':
        if (/^(?:&&|\|\||\?\?)$/.test(term.operator)) return this.#logical(term, scope, at);
        return operate(term.operator, this.evaluateAll(term.operands, scope), at);
      case 'assign':
        return this.#assign(term, scope);
      case 'import':
        return this.imported(term.specifier, term.name, at);
      case 'spread':
        return unknown(at, this.evaluate(term.value, scope));
      case 'opaque':
        return unknown(at, term.parts.length > 0 ? arrayOf(this.evaluateAll(term.parts, scope), at) : undefined);
    }
  }

  #object({ members, isClass }: TermOf<'object'>, outer: Scope, at: Place): Value {
    const object = objectOf([], at);
    object.isClass = isClass;
    const scope = isClass ? new Scope(outer.file, this.doubt, outer) : outer;
    if (isClass) scope.set('this', object);
    for (const { key, value } of members) {
      if (key) setProperty(object, this.evaluate(key, scope), this.evaluate(value, scope));
      else spreadInto(object, this.evaluate(value, scope));
      if (!key) this.spend(object.properties.size);
    }
    return object;
  }

  #logical({ operator, operands: [left, right] }: TermOf<'operator'>, scope: Scope, at: Place): Value {
    const kept: Value[] = [];
    let goesOn = false;
    for (const option of optionsOf(this.evaluate(left!, scope))) {
      const truth = operator === '??' && option.type === 'primitive' ? !isNullish(option) : isTruthy(option);
      const stops = truth === undefined ? undefined : truth !== (operator === '&&');
      if (stops !== false) kept.push(stops === undefined && operator === '&&' ? primitive(false, at) : option);
      goesOn ||= !stops;
    }
    const rest = (): Value => this.evaluate(right!, scope);
    if (!goesOn && !this.trustsConditions) this.perhaps(rest);
    if (!goesOn) return either(kept, at);
    return kept.length === 0 ? rest() : either([...kept, this.perhaps(rest)], at);
  }

  #assign({ target, value: term }: TermOf<'assign'>, scope: Scope): Value {
    const value = this.evaluate(term, scope);
    if (target.is === 'name') {
      const owner = scope.ownerOf(target.name);
      owner?.set(target.name, this.doubt > owner.doubt ? either([owner.get(target.name)!, value], value.at) : value);
    } else if (target.is === 'member') {
      const [container, key] = this.evaluateAll([target.object, target.key], scope) as [Value, Value];
      for (const object of optionsOf(container)) {
        if (object.type === 'object') setProperty(object, key, value, this.doubt === 0 && object === container);
        else if (object.type === 'array') object.items.push({ type: 'spread', of: value, at: value.at });
      }
    }
    return value;
  }
}

/** What `...rest` takes in a destructuring. `key` is its index in an array. */
function restOf(value: Value, key: Value, taken: readonly string[]): Value {
  if (key.type === 'primitive' && typeof key.value === 'number')
    return value.type === 'array' ? arrayOf(value.items.slice(key.value), value.at) : unknown(value.at, value);
  const rest = objectOf([], value.at);
  spreadInto(rest, value);
  for (const name of taken) rest.properties.delete(name);
  return rest;
}
