import { dottedName, forEachChild, isFunction, unwrap } from '@nx-strata/source';
import type { Node } from 'oxc-parser';

const BRANCHING = /^(?:If|Switch|Try|For|ForIn|ForOf|While|DoWhile|Labeled)Statement$/;

/**
 * The dotted names that a function, or a class's constructor and static methods, call outside any branch.
 * It is a cheap sign of where endless recursion is worth looking for, and no proof of it.
 */
export function sureCalls(declaration: Node): string[] {
  const callees = new Set<string>();
  const visit = (node: Node): void => {
    if (node.type === 'LogicalExpression') return visit(node.left);
    if (node.type === 'ConditionalExpression') return visit(node.test);
    if (isFunction(node) || node.type.startsWith('Class') || node.type === 'TSTypeAnnotation') return;
    const callee = (node.type === 'CallExpression' || node.type === 'NewExpression') && dottedName(node.callee);
    if (callee) callees.add(callee);
    forEachChild(node, visit);
  };
  const visitFunction = (written: Node): void => {
    const node = unwrap(written);
    if (!isFunction(node) || !node.body) return;
    if (node.body.type !== 'BlockStatement') return visit(node.body);
    for (const statement of node.body.body) {
      if (!BRANCHING.test(statement.type)) visit(statement);
      else if (mayReturn(statement)) return;
    }
  };

  const node = unwrap(declaration);
  if (node.type === 'ObjectExpression') {
    for (const property of node.properties) if (property.type === 'Property') visitFunction(property.value);
  } else if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') {
    for (const member of node.body.body) {
      if (member.type === 'PropertyDefinition' && member.value && !member.static) visit(member.value);
      if (member.type === 'MethodDefinition' && (member.static || member.kind === 'constructor')) {
        visitFunction(member.value);
      }
    }
  } else visitFunction(node);
  return [...callees];
}

function mayReturn(node: Node): boolean {
  let found = node.type === 'ReturnStatement';
  if (/Statement$|^SwitchCase$|^CatchClause$/.test(node.type))
    forEachChild(node, (child) => (found ||= mayReturn(child)));
  return found;
}
