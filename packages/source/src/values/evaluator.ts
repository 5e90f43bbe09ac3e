import { dirname, isInside, isRelative, type ParsedFile, relativeSpecifier, type Sources } from '@nx-strata/model';
import type { Node } from 'oxc-parser';
import { Caller } from './caller';
import { Lowering } from './lower';
import { valueAt, valuesIn } from './read';
import { Scope } from './scope';
import { Scripts } from './scripts';
import { external, memberOf } from './structures';
import type { Script } from './terms';
import {
  isTruthy,
  objectOf,
  optionsOf,
  type Place,
  primitive,
  unknown,
  type Value,
  type ValueOf,
  WORKSPACE,
} from './value';

export interface EvaluatorOptions {
  /**
   * For application code, which has state and no end of imports: `import()` is a call like any other,
   * a variable that starts empty is unknown, and values are followed only a few files deep.
   */
  application?: boolean;
  /** Whether an import is of a package, even where the workspace holds that package's source. */
  isPackage?(specifier: string): boolean;
  /** Whether to follow a call to a function of this file, from under `depth` other calls. By default, always. */
  enters?(path: string, depth: number, form: ValueOf<'call'>['form']): boolean;
}

interface Module {
  scope: Scope;
  /** CommonJS's `module`. */
  holder: Value;
}

const APPLICATION_DEPTH = 3;

/** See index.ts. */
export class Evaluator extends Caller {
  readonly #modules = new Map<string, Module>();
  readonly #pending = new Set<string>();
  #explored = 0;
  #loading = 0;

  constructor(
    private readonly sources: Sources,
    private readonly options: EvaluatorOptions = {},
  ) {
    super();
  }

  /** The files that have been evaluated, and so bear on the values. */
  get files(): string[] {
    return [...this.#modules.keys()];
  }

  /**
   * A file's export. `default` is also `module.exports`, `export =` and the content of a JSON file, and
   * `*` is an object of all exports. Undefined when the file cannot be read or has no such export.
   */
  exported(path: string, name = 'default'): Value | undefined {
    const script = this.#script(path);
    const key = `${path}\0${name}`;
    if (!script || this.#pending.has(key) || this.#pending.size > 100) return undefined;
    this.spend(1);
    this.#pending.add(key);
    const value = this.#exported(path, script, name);
    this.#pending.delete(key);
    return value;
  }

  /** Any expression of a file. It sees the file's top-level names, with their values at the end of the file. */
  expression(file: ParsedFile, node: Node): Value {
    const scope = this.#script(file.path) ? this.#module(file.path).scope : new Scope(file.path, 0);
    return this.evaluate(new Lowering(file.text).term(node), scope);
  }

  /**
   * What a function returns. Without `args`, its parameters are unknown. Any other value is returned
   * as it is. `stack` is for the calls that it makes.
   */
  call(callee: Value, args?: Value[], stack = this.madeUnder.get(callee) ?? []): Value {
    return callee.type === 'function' ? this.enter(callee, args, stack) : callee;
  }

  /** Each config that a value may stand for: through `either`, arrays, functions and `defineConfig(…)`. */
  configs(value: Value | undefined): Value[] {
    const [seen, found] = [new Set<Value>(), [] as Value[]];
    const visit = (option: Value, depth: number): void => {
      if (seen.has(option) || isTruthy(option) === false) return;
      seen.add(option);
      let inner: Value[] | undefined;
      if (option.type === 'function') inner = [this.call(option)];
      else if (option.type === 'array') inner = option.items;
      else if (option.type === 'call' && option.name === 'defineConfig') inner = option.args;
      if (!inner || depth > 20) found.push(option);
      else for (const next of inner.flatMap(optionsOf)) visit(next, depth + 1);
    };
    for (const option of optionsOf(value)) visit(option, 0);
    return found;
  }

  /**
   * Evaluates a file, and then every function that nothing has called, with unknown arguments: those
   * of the file, and those that its calls made. Afterwards `calls` holds every call that the file may make.
   */
  explore(path: string): void {
    if (this.#script(path)) this.#module(path);
    // A config may pass on another file's config, whose callbacks are then its own.
    for (const part of this.isApplication ? [] : valuesIn(this.exported(path))) {
      if (part.type === 'function' && !this.called.has(part))
        this.perhaps(() => this.call(part, undefined, [startOf(path)]));
    }
    for (; this.#explored < this.functions.length; this.#explored++) {
      const next = this.functions[this.#explored]!;
      const [caller] = this.madeUnder.get(next) ?? [];
      // Other files may call an application's function with other arguments.
      const isDone = this.called.has(next) && !(this.isApplication && !caller);
      if ((caller ?? next.at).file === path && !isDone) this.perhaps(() => this.call(next));
    }
  }

  protected get isApplication(): boolean {
    return this.options.application ?? false;
  }

  protected enters({ at }: ValueOf<'function'>, form: ValueOf<'call'>['form']): boolean {
    return this.options.enters?.(at.file, this.stack.length, form) ?? true;
  }

  protected imported(specifier: string, name: string, at: Place): Value {
    const path = this.#fileOf(specifier, at.file);
    if (path && this.isApplication && this.#loading >= APPLICATION_DEPTH) return unknown(at);
    if (path) return this.exported(path, name) ?? unknown(at);
    if (isRelative(specifier)) return unknown(at);
    return external(specifier, name === '*' || name === 'default' ? [] : [name], at);
  }

  protected required(specifier: string, at: Place, isDynamic: boolean): Value | undefined {
    if (isDynamic && this.options.application) return undefined;
    const script = this.#script(this.#fileOf(specifier, at.file) ?? '');
    return this.imported(specifier, isDynamic || (script && isEsm(script)) ? '*' : 'default', at);
  }

  protected resolved(specifier: string, at: Place): Value | undefined {
    const path = this.#fileOf(specifier, at.file);
    return path ? primitive(`${WORKSPACE}/${path}`, at) : undefined;
  }

  #fileOf(specifier: string, importer: string): string | undefined {
    if (this.options.isPackage?.(specifier)) return undefined;
    const isRooted = isInside(specifier, WORKSPACE);
    const request = isRooted ? relativeSpecifier(importer, specifier.slice(WORKSPACE.length + 1)) : specifier;
    return this.sources.resolve(request, importer).path;
  }

  #exported(path: string, script: Script, name: string): Value | undefined {
    const at = startOf(path);
    if (!isEsm(script)) {
      const whole = valueAt(this.#module(path).holder, 'exports')!;
      if (name === 'default') return valueAt(whole, 'default') ?? whole;
      if (name !== '*')
        return whole.type === 'object' ? valueAt(whole, name) : memberOf(whole, primitive(name, at), at);
      return objectOf([...(whole.type === 'object' ? entries(whole) : []), ['default', whole]], at);
    }
    const own = (wanted: string): Value | undefined => {
      const term = script.exports.find(([exported]) => exported === wanted)?.[1];
      // A barrel is looked through without being evaluated.
      return term && this.evaluate(term, term.is === 'import' ? new Scope(path, 0) : this.#module(path).scope);
    };
    const starred = (): ReadonlyMap<string, string> => Scripts.of(this.sources).starred(path);
    const find = (wanted: string): Value | undefined => {
      const found = own(wanted);
      return found ?? (starred().has(wanted) ? this.exported(starred().get(wanted)!, wanted) : undefined);
    };
    if (name !== '*') return find(name);
    const names = new Set([...starred().keys(), ...script.exports.map(([key]) => key)]);
    return objectOf(
      [...names].map((key) => [key, find(key) ?? unknown(at)]),
      at,
    );
  }

  #module(path: string): Module {
    const known = this.#modules.get(path);
    if (known) return known;
    const [script, at, scope] = [this.#script(path)!, startOf(path), new Scope(path, 0)];
    const [file, folder] = [`${WORKSPACE}/${path}`, path.includes('/') ? `${WORKSPACE}/${dirname(path)}` : WORKSPACE];
    const exports = objectOf([], at);
    const module = { scope, holder: objectOf([['exports', exports]], at) };
    const [filename, dir] = [primitive(file, at), primitive(folder, at)];
    const meta = objectOf(Object.entries({ url: primitive(`file://${file}`, at), filename, dirname: dir }), at);
    meta.unread.push(unknown(at));
    const globals = { module: module.holder, exports, __filename: filename, __dirname: dir, 'import.meta': meta };
    for (const [name, value] of Object.entries(globals)) scope.set(name, value);
    for (const [name, term] of script.imports) scope.set(name, () => this.evaluate(term, scope));
    this.#modules.set(path, module);
    // A file loads the same way whichever branch or call first needs it.
    const { doubt, stack } = this;
    [this.doubt, this.stack] = [0, []];
    const made = this.functions.length;
    this.#loading++;
    this.execute(script.steps, scope, []);
    this.#loading--;
    for (const inner of this.functions.slice(made)) if (!this.madeUnder.has(inner)) this.madeUnder.set(inner, []);
    [this.doubt, this.stack] = [doubt, stack];
    return module;
  }

  #script(path: string): Script | undefined {
    return Scripts.of(this.sources).at(path);
  }
}

function isEsm({ exports, stars }: Script): boolean {
  return exports.length > 0 || stars.length > 0;
}

function startOf(file: string): Place {
  return { file, line: 1, column: 1, start: 0, end: 0 };
}

function entries(value: Value | undefined): [string, Value][] {
  return value?.type === 'object' ? [...value.properties].map(([key, property]) => [key, property.value]) : [];
}
