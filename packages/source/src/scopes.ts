import type { Node } from 'oxc-parser';
import { isFunction } from './nodes';
import { forEachChild } from './walk';

/** The names that a pattern or a parameter binds. */
export function boundNames(pattern: Node | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ObjectPattern':
      return pattern.properties.flatMap((item) => boundNames(item.type === 'Property' ? item.value : item));
    case 'ArrayPattern':
      return pattern.elements.flatMap(boundNames);
    case 'AssignmentPattern':
      return boundNames(pattern.left);
    case 'RestElement':
      return boundNames(pattern.argument);
    case 'TSParameterProperty':
      return boundNames(pattern.parameter);
    default:
      return [];
  }
}

/** The names of values that a statement declares. */
export function declaredNames(statement: Node | null): string[] {
  switch (statement?.type) {
    case 'VariableDeclaration':
      return statement.declarations.flatMap(({ id }) => boundNames(id));
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
    case 'ClassDeclaration':
    case 'TSEnumDeclaration':
    case 'TSModuleDeclaration':
    case 'TSImportEqualsDeclaration':
      return boundNames(statement.id);
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return declaredNames(statement.declaration);
    default:
      return [];
  }
}

const scopes = new WeakMap<Node, Set<string>>();

/** Whether a scope among `ancestors`, other than the file's own, declares a value of this name. */
export function isShadowed(name: string, ancestors: readonly Node[]): boolean {
  return ancestors.some((node) => scopeOf(node)?.has(name));
}

/** The values that a node declares for the code inside it. Nothing for a node that opens no inner scope. */
export function scopeOf(node: Node): ReadonlySet<string> | undefined {
  const known = scopes.get(node);
  if (known) return known;
  const names = namesIn(node);
  return names && scopes.set(node, new Set(names)).get(node);
}

function namesIn(node: Node): string[] | undefined {
  if (isFunction(node)) {
    const own = node.type === 'FunctionExpression' ? boundNames(node.id) : [];
    return [...own, ...node.params.flatMap(boundNames), ...(node.body ? hoistedVariables(node.body) : [])];
  }
  switch (node.type) {
    case 'BlockStatement':
    case 'StaticBlock':
    case 'TSModuleBlock':
      return node.body.flatMap(declaredNames);
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent.flatMap(declaredNames));
    case 'ForStatement':
      return declaredNames(node.init);
    case 'ForInStatement':
    case 'ForOfStatement':
      return declaredNames(node.left);
    case 'CatchClause':
      return boundNames(node.param);
    case 'ClassExpression':
      return boundNames(node.id);
    case 'TSEnumBody':
      return node.members.flatMap(({ id }) => boundNames(id));
    default:
      return undefined;
  }
}

/** Every `var` below a node that belongs to its function or file. */
export function hoistedVariables(body: Node): string[] {
  const names: string[] = [];
  const visit = (node: Node): void => {
    if (node.type === 'VariableDeclaration') {
      if (node.kind === 'var') names.push(...declaredNames(node));
    } else if (node.type !== 'ExpressionStatement' && /Statement$|^SwitchCase$|^CatchClause$/.test(node.type)) {
      forEachChild(node, visit);
    }
  };
  forEachChild(body, visit);
  return names;
}
