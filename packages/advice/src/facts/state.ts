// Whether a declaration holds something that there must be only one of.
import { dottedName, isFunction, unwrap } from '@nx-strata/source';
import type { Node, Span } from 'oxc-parser';

const MAKES_STATE = /store|signal|context|reactive|atom|writable|observable|subject|emitter|client|^(?:ref|create)$/i;
const IMMUTABLE = /^(?:RegExp|URL|Error|Intl\..*|Text(?:En|De)coder)$/;
const MUTATES = /^(?:push|pop|shift|unshift|splice|set|add|delete|clear)$/;
const AROUND_TARGET = /Pattern$|^Property$|^RestElement$|^TS(?:As|NonNull|Satisfies)Expression$/;

/** `state` surely changes. An `object` might. */
export function holdingOf(node: Node, script: string): 'state' | 'object' | undefined {
  if (node.type === 'ClassDeclaration') {
    const isProvided = node.decorators.some(({ start, end }) => script.slice(start, end).includes('providedIn'));
    const fields = node.body.body.filter((member) => member.type === 'PropertyDefinition' && member.static);
    const changes = (field: Node): boolean =>
      field.type === 'PropertyDefinition' && (!field.readonly || holdingOfValue(field.value) === 'state');
    return isProvided || fields.some(changes) ? 'state' : fields.length > 0 ? 'object' : undefined;
  }
  const held = node.type === 'VariableDeclaration' ? node.declarations.map(({ init }) => holdingOfValue(init)) : [];
  return held.includes('state') ? 'state' : held.find(Boolean);
}

function holdingOfValue(value: Node | null): 'state' | 'object' | undefined {
  const node = value && unwrap(value);
  if (!node || isFunction(node) || node.type === 'Literal' || node.type === 'TemplateLiteral') return undefined;
  if (node.type === 'NewExpression') return IMMUTABLE.test(dottedName(node.callee) ?? '') ? undefined : 'state';
  if (node.type === 'CallExpression' && MAKES_STATE.test(dottedName(node.callee) ?? '')) return 'state';
  const items = node.type === 'ArrayExpression' ? node.elements : node.type === 'ObjectExpression' && node.properties;
  return items && items.length === 0 ? 'state' : 'object';
}

/** Whether a reference gives its variable a new value, or changes the object in it. */
export function changeBy(reference: Span, ancestors: readonly Node[]): 'assigns' | 'mutates' | undefined {
  let at = ancestors.length - 1;
  let member: string | undefined;
  for (let node; (node = ancestors[at]); at--) {
    if (node.type === 'MemberExpression' && node.object.end >= reference.end) member = dottedName(node.property) ?? '';
    else if (node.type === 'AssignmentPattern' && node.left.end < reference.end) return undefined;
    else if (!AROUND_TARGET.test(node.type)) break;
  }
  const node = ancestors[at];
  const isAssignment =
    node?.type === 'AssignmentExpression' || node?.type === 'ForOfStatement' || node?.type === 'ForInStatement';
  if (node?.type === 'UpdateExpression' || (isAssignment && reference.end <= node.left.end)) {
    return member === undefined ? 'assigns' : 'mutates';
  }
  return node?.type === 'CallExpression' && reference.end <= node.callee.end && MUTATES.test(member ?? '')
    ? 'mutates'
    : undefined;
}
