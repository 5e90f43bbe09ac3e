// Small questions about syntax nodes that every analysis asks.
import type { ArrowFunctionExpression, Function as FunctionNode, Node } from 'oxc-parser';

export function isFunction(node: Node): node is FunctionNode | ArrowFunctionExpression {
  return (
    node.type === 'ArrowFunctionExpression' || node.type === 'FunctionExpression' || node.type === 'FunctionDeclaration'
  );
}

/** The expression inside `as`, `satisfies`, `!`, `<T>` and `?.`. */
export function unwrap(node: Node): Node {
  let inner = node;
  while (
    inner.type === 'TSAsExpression' ||
    inner.type === 'TSSatisfiesExpression' ||
    inner.type === 'TSNonNullExpression' ||
    inner.type === 'TSTypeAssertion' ||
    inner.type === 'TSInstantiationExpression' ||
    inner.type === 'ChainExpression'
  ) {
    inner = inner.expression;
  }
  return inner;
}

/** The text of a string literal, or of a template with no holes. */
export function stringOf(node: Node | null | undefined): string | undefined {
  const inner = node && unwrap(node);
  if (inner?.type === 'Literal') return typeof inner.value === 'string' ? inner.value : undefined;
  if (inner?.type !== 'TemplateLiteral' || inner.expressions.length > 0) return undefined;
  return inner.quasis[0]?.value.cooked ?? undefined;
}

/** The name that a property key or an import name spells, quoted or not. */
export function nameOf(key: Node, computed = false): string | undefined {
  return key.type === 'Identifier' && !computed ? key.name : stringOf(key);
}

/** `a.b.c` for a chain of plain member accesses. */
export function dottedName(node: Node): string | undefined {
  const inner = unwrap(node);
  if (inner.type === 'Identifier') return inner.name;
  if (inner.type === 'MetaProperty') return `${inner.meta.name}.${inner.property.name}`;
  if (inner.type !== 'MemberExpression') return undefined;
  const [object, property] = [dottedName(inner.object), nameOf(inner.property, inner.computed)];
  return object && property && `${object}.${property}`;
}

/** The value of a property in an object literal. */
export function propertyOf(object: Node | null | undefined, name: string): Node | undefined {
  const inner = object && unwrap(object);
  if (inner?.type !== 'ObjectExpression') return undefined;
  for (const property of inner.properties) {
    if (property.type === 'Property' && nameOf(property.key, property.computed) === name) return property.value;
  }
  return undefined;
}
