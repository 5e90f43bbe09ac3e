// `if (!instance) instance = new A()`. Either this call runs the branch, or an earlier one did, when even less was ready.
import { dottedName, unwrap } from '@nx-strata/source';
import type { IfStatement, Node } from 'oxc-parser';

/** Whether a variable or a static field starts empty, and is given a value in just one place in the file. */
export function isSetOnce(script: string, target: Node): boolean {
  const name = target.type === 'MemberExpression' && !target.computed ? target.property.name : dottedName(target);
  if (!name || !/^\w+$/.test(name)) return false;
  const empty = String.raw`\s*(?:null|undefined)\b`;
  const declared = String.raw`\b(?:let|var|static)\s+#?${name}\b[?!]?(?:\s*:[^=;\n]+)?(?:\s*=${empty})?[ \t]*(?:;|\r?\n(?!\s*[=|]))`;
  const assigned = String.raw`\b${name}\s*(?:\?\?|\|\|)?=(?![=>]|${empty})`;
  return new RegExp(declared).test(script) && script.match(new RegExp(assigned, 'g'))?.length === 1;
}

export function runsOnFirstUse(script: string, { test, consequent }: IfStatement): boolean {
  const isEmpty = (node: Node): boolean =>
    dottedName(node) === 'undefined' || (node.type === 'Literal' && node.raw === 'null');
  const tested =
    test.type === 'UnaryExpression' && test.operator === '!'
      ? test.argument
      : test.type === 'BinaryExpression' && test.operator === '==' && isEmpty(test.right) && test.left;
  if (!tested) return false;
  const textOf = ({ start, end }: Node): string => script.slice(start, end);
  const isFilled = (consequent.type === 'BlockStatement' ? consequent.body : [consequent]).some(
    (node) =>
      node.type === 'ExpressionStatement' &&
      node.expression.type === 'AssignmentExpression' &&
      textOf(node.expression.left) === textOf(tested),
  );
  return isFilled && isSetOnce(script, unwrap(tested));
}
