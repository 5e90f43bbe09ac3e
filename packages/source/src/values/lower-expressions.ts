import { positionsIn } from '@nx-strata/model';
import type { Class, JSXElement, Node, TemplateLiteral } from 'oxc-parser';
import { dottedName, isFunction, unwrap } from '../nodes';
import { forEachChild } from '../walk';
import type { Member, Pattern, Primitive, Span, Step, Term } from './terms';

const MAX_DEPTH = 120;

/** Turns expressions into terms. */
export abstract class ExpressionLowering {
  readonly #positionOf;
  #depth = 0;

  constructor(text: string) {
    this.#positionOf = positionsIn(text);
  }

  protected abstract steps(nodes: readonly (Node | null | undefined)[]): Step[];

  term(node: Node): Term {
    if (this.#depth >= MAX_DEPTH) return this.opaque(node);
    this.#depth++;
    const term = this.#lower(unwrap(node));
    this.#depth--;
    return term;
  }

  protected span({ start, end }: Node): Span {
    const { line, column } = this.#positionOf(start);
    return [line, column, start, end];
  }

  protected literal(node: Node, value?: Primitive): Term {
    return { is: 'literal', at: this.span(node), value };
  }

  protected opaque(node: Node, parts: Term[] = []): Term {
    return { is: 'opaque', at: this.span(node), parts };
  }

  protected key(node: Node, computed = false): Term {
    if (node.type === 'PrivateIdentifier') return this.literal(node, `#${node.name}`);
    return node.type === 'Identifier' && !computed ? this.literal(node, node.name) : this.term(node);
  }

  protected pattern(node: Node | null): Pattern {
    switch (node?.type) {
      case 'Identifier':
        return { name: node.name };
      case 'AssignmentPattern':
        return { ...this.pattern(node.left), fallback: this.term(node.right) };
      case 'RestElement':
        return { ...this.pattern(node.argument), rest: true };
      case 'TSParameterProperty':
        return this.pattern(node.parameter);
      case 'ArrayPattern':
        return { parts: node.elements.map((item, index) => [this.literal(node, index), this.pattern(item)]) };
      case 'ObjectPattern':
        return {
          parts: node.properties.map((item) =>
            item.type === 'Property'
              ? [this.key(item.key, item.computed), this.pattern(item.value)]
              : [this.literal(item), this.pattern(item)],
          ),
        };
      default:
        return {};
    }
  }

  #lower(node: Node): Term {
    const at = this.span(node);
    const all = (nodes: readonly (Node | null)[]): Term[] =>
      nodes.map((item) => (item ? this.term(item) : this.literal(node)));
    if (isFunction(node)) {
      const params = node.params.map((param) => this.pattern(param));
      const { body } = node;
      if (body && body.type !== 'BlockStatement')
        return { is: 'function', at, params, body: [{ does: 'return', value: this.term(body) }] };
      return { is: 'function', at, params, body: this.steps(body?.body ?? []) };
    }
    switch (node.type) {
      case 'Literal':
        return 'regex' in node || 'bigint' in node ? this.opaque(node) : this.literal(node, node.value);
      case 'Identifier':
        return node.name === 'undefined' ? this.literal(node) : { is: 'name', at, name: node.name };
      case 'JSXIdentifier':
        return { is: 'name', at, name: node.name };
      case 'ThisExpression':
        return { is: 'name', at, name: 'this' };
      case 'MetaProperty':
        return { is: 'name', at, name: `${node.meta.name}.${node.property.name}` };
      case 'TemplateLiteral':
        return this.#template(node, 'cooked');
      case 'TaggedTemplateExpression':
        return dottedName(node.tag) === 'String.raw'
          ? this.#template(node.quasi, 'raw')
          : this.opaque(node, all(node.quasi.expressions));
      case 'ArrayExpression':
        return { is: 'array', at, items: all(node.elements) };
      case 'SpreadElement':
        return { is: 'spread', at, value: this.term(node.argument) };
      case 'ObjectExpression': {
        const members = node.properties.map((item): Member => {
          if (item.type !== 'Property') return { value: this.term(item.argument) };
          const value = item.kind === 'init' ? this.term(item.value) : this.opaque(item, all([item.value]));
          return { key: this.key(item.key, item.computed), value };
        });
        return { is: 'object', at, members };
      }
      case 'ClassDeclaration':
      case 'ClassExpression':
        return { is: 'object', at, members: this.#classMembers(node), isClass: true };
      case 'MemberExpression':
        return { is: 'member', at, object: this.term(node.object), key: this.key(node.property, node.computed) };
      case 'CallExpression':
      case 'NewExpression': {
        const form = node.type === 'NewExpression' ? 'new' : 'call';
        return { is: 'call', at, callee: this.term(node.callee), args: all(node.arguments), form };
      }
      case 'ImportExpression':
        return { is: 'call', at, callee: { is: 'name', at, name: 'import' }, args: all([node.source]), form: 'call' };
      case 'JSXElement':
        return this.#element(node);
      case 'JSXExpressionContainer':
        return this.term(node.expression);
      case 'AwaitExpression':
        return this.term(node.argument);
      case 'ConditionalExpression': {
        const [test, yes, no] = all([node.test, node.consequent, node.alternate]) as [Term, Term, Term];
        return { is: 'choice', at, test, yes, no };
      }
      case 'BinaryExpression':
      case 'LogicalExpression':
        return { is: 'operator', at, operator: node.operator, operands: all([node.left, node.right]) };
      case 'UnaryExpression':
        return { is: 'operator', at, operator: `${node.operator}x`, operands: all([node.argument]) };
      case 'UpdateExpression':
        return { is: 'assign', at, target: this.term(node.argument), value: this.opaque(node) };
      case 'AssignmentExpression': {
        const operands = all([node.left, node.right]) as [Term, Term];
        const operator = node.operator.slice(0, -1);
        const value: Term = operator ? { is: 'operator', at, operator, operands } : operands[1];
        return { is: 'assign', at, target: operands[0], value };
      }
      default: {
        const children: Node[] = [];
        forEachChild(node, (child) => children.push(child));
        return this.opaque(node, all(children).filter(mayCall));
      }
    }
  }

  #template(node: TemplateLiteral, reading: 'cooked' | 'raw'): Term {
    const parts = node.quasis.flatMap((quasi, index) => [
      this.literal(quasi, quasi.value[reading]),
      ...node.expressions.slice(index, index + 1).map((hole) => this.term(hole)),
    ]);
    return { is: 'template', at: this.span(node), parts };
  }

  /** A class and its instances are one object. */
  #classMembers(node: Class): Member[] {
    const members = node.body.body.flatMap((item): Member[] => {
      if (!('value' in item) || !item.value) return [];
      const term = this.term(item.value);
      // A field such as `@Input() name = 'x'` or `ready = false` is set later.
      const isState = item.decorators.length > 0 || (term.is === 'literal' && !item.static && !term.value);
      const isFixed = item.type === 'MethodDefinition' ? item.kind !== 'get' && item.kind !== 'set' : !isState;
      return [{ key: this.key(item.key, item.computed), value: isFixed ? term : this.opaque(item, [term]) }];
    });
    // Decorators hold routes, but name half the app too, so they become a function that only `explore` calls.
    const calls = [node, ...node.body.body].flatMap((item) => ('decorators' in item ? item.decorators : []));
    const body: Step[] = [
      ...[...calls.map(({ expression }) => expression), ...(node.superClass ? [node.superClass] : [])].map(
        (part): Step => ({ does: 'evaluate', value: this.term(part) }),
      ),
      ...node.body.body.flatMap((item) => (item.type === 'StaticBlock' ? this.steps(item.body) : [])),
    ];
    const rest: Member = {
      key: this.literal(node, '@'),
      value: { is: 'function', at: this.span(node), params: [], body },
    };
    return body.length > 0 ? [...members, rest] : members;
  }

  /** An element is a call of its component, with the props as the one argument. */
  #element(node: JSXElement): Term {
    const { name, attributes } = node.openingElement;
    const at = this.span(node);
    const members = attributes.map((item): Member => {
      if (item.type === 'JSXSpreadAttribute') return { value: this.term(item.argument) };
      const key = this.literal(item.name, item.name.type === 'JSXIdentifier' ? item.name.name : '');
      return { key, value: item.value ? this.term(item.value) : this.literal(item, true) };
    });
    const children = node.children.map((child) => this.term(child)).filter(mayCall);
    if (children.length > 0) members.push({ key: this.literal(node, 'children'), value: this.opaque(node, children) });
    if (name.type !== 'JSXIdentifier' || !/^[A-Z]/.test(name.name))
      return this.opaque(node, members.map(({ value }) => value).filter(mayCall));
    return { is: 'call', at, callee: this.term(name), args: [{ is: 'object', at, members }], form: 'jsx' };
  }
}

function mayCall(term: Term): boolean {
  return term.is === 'opaque' ? term.parts.length > 0 : term.is !== 'literal' && term.is !== 'name';
}
