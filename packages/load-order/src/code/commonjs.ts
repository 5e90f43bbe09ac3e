// The exports of a file that is written in CommonJS, and the properties that any file attaches to its own values.
import { dottedName, propertyOf, stringOf, unwrap } from '@nx-strata/source';
import type { CallExpression, Node } from 'oxc-parser';
import { type Compiler, keyOf } from './compiler';
import { compileExpression, isRequire } from './expressions';
import { MODULE_EXPORTS, type Op, type Summary } from './ops';

/** Reads top-level assignments as declarations, so that each property has a moment at which it is ready. */
export class Assignments {
  readonly #aliases = new Set<string>();

  constructor(
    private readonly compiler: Compiler,
    private readonly summary: Summary,
    private readonly declared: ReadonlySet<string>,
  ) {}

  /** Declares what an expression such as `exports = module.exports = x` assigns, and returns its value. */
  value(written: Node, variable?: string): Op {
    const targets: string[] = [];
    let node = unwrap(written);
    for (; node.type === 'AssignmentExpression' && node.operator === '='; node = unwrap(node.right)) {
      const target = this.#targetOf(node.left);
      if (!target) break;
      if (target !== 'exports') targets.unshift(target);
    }
    const isExports = targets.includes(MODULE_EXPORTS);
    if (variable && (isExports || this.#isExports(node))) this.#alias(variable);
    if (isExports && node.type === 'Identifier') this.#alias(node.name);
    // Compilers list the names first, as `exports.a = exports.b = void 0`.
    if (node.type === 'UnaryExpression' && node.operator === 'void' && targets.length > 0) return 0;
    let value = compileExpression(this.compiler, node);
    for (const target of targets) {
      this.declare(target, value);
      value = ['name', target, node.start];
    }
    return value;
  }

  /** Whether the call is one that defines exports, which it then declares. */
  call(node: CallExpression): boolean {
    const callee = node.callee.type === 'SequenceExpression' ? node.callee.expressions.at(-1)! : node.callee;
    const name = dottedName(callee) ?? '';
    const [first, second, third] = node.arguments.map(unwrap);
    if (!first || !second) return false;
    if (name.endsWith('__exportStar') && isRequire(first)) {
      this.summary.stars.push(first.start);
      this.summary.body.push(['import', first.start]);
      return true;
    }
    if (!this.#isExports(first)) return false;
    if (name === 'Object.defineProperty' && stringOf(second)) {
      const getter = propertyOf(third, 'get');
      const value = compileExpression(this.compiler, getter ?? propertyOf(third, 'value'));
      this.declare(`exports.${stringOf(second)}`, value, getter !== undefined);
      return true;
    }
    if (name !== 'Object.assign' || second.type !== 'ObjectExpression' || third) return false;
    const whole = `#${second.start}`;
    this.summary.body.push(['declare', whole, 'lexical', compileExpression(this.compiler, second)]);
    for (const property of second.properties) {
      const key = property.type === 'Property' && keyOf(property.key, property.computed);
      if (key) this.declare(`exports.${key}`, ['get', ['name', whole, property.start], key, property.start]);
    }
    return true;
  }

  declare(name: string, value: Op, isGetter = false): void {
    this.summary.body.push(['declare', name, isGetter ? 'getter' : 'property', value]);
    if (name.startsWith('exports.')) this.summary.exports.push([name.slice('exports.'.length), name]);
  }

  #alias(name: string): void {
    this.#aliases.add(name);
    this.summary.aliases = [...this.#aliases];
  }

  #isExports(node: Node): boolean {
    const name = dottedName(node) ?? '';
    if (this.#aliases.has(name)) return true;
    return (name === 'exports' || name === MODULE_EXPORTS) && !this.declared.has(name.split('.')[0]!);
  }

  #targetOf(written: Node): string | undefined {
    const node = unwrap(written);
    const name = dottedName(node);
    if (!name) return undefined;
    if (this.#isExports(node) && !this.#aliases.has(name)) return name;
    if (node.type !== 'MemberExpression') return undefined;
    if (this.#isExports(node.object)) return `exports.${keyOf(node.property, node.computed)}`;
    const owner = /^([^.]+)(?:\.prototype)?\.[^.]+$/.exec(name)?.[1];
    return owner && this.declared.has(owner) ? name : undefined;
  }
}
