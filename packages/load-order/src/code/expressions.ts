import { dottedName, stringOf, unwrap } from '@nx-strata/source';
import type {
  AssignmentExpression,
  BinaryExpression,
  CallExpression,
  JSXElement,
  JSXFragment,
  MemberExpression,
  NewExpression,
  Node,
  ObjectExpression,
  PrivateInExpression,
  UnaryExpression,
} from 'oxc-parser';
import { compileClass } from './classes';
import { type Compiler, keyOf } from './compiler';
import { isSetOnce } from './first-use';
import { all, hasEffect, MAX_STRING, type Member, type Op } from './ops';
import { compileFunction } from './statements';

/** Tables of data can be huge. Past this many entries, only those that do something are kept. */
const MAX_INERT_ENTRIES = 8;

export function compileExpression(compiler: Compiler, node: Node | null | undefined): Op {
  return node ? compiler.nested(() => compileUnwrapped(compiler, unwrap(node))) : 0;
}

function compileUnwrapped(compiler: Compiler, node: Node): Op {
  const compile = (inner: Node | null | undefined): Op => compileExpression(compiler, inner);
  switch (node.type) {
    case 'Identifier':
      if (node.name === 'undefined') return ['literal'];
      return compiler.assigned.has(node.name)
        ? ['unsure', ['name', node.name, node.start]]
        : ['name', node.name, node.start];
    case 'Literal':
      // Only a pattern with no group is ever tried on a string, since no such one can take long.
      if ('regex' in node)
        return /^[^(]{1,12}$/.test(node.regex.pattern) ? ['regex', node.regex.pattern, node.regex.flags] : 0;
      if ('bigint' in node || node.value === Infinity) return 0;
      return ['literal', typeof node.value === 'string' ? shortened(node.value) : node.value];
    case 'ThisExpression':
      return ['this'];
    case 'Super':
      return ['super'];
    case 'MemberExpression':
      return compileMember(compiler, node);
    case 'CallExpression':
    case 'NewExpression':
      return compileCall(compiler, node);
    case 'TaggedTemplateExpression':
      return ['call', compile(node.tag), [0, ...node.quasi.expressions.map(compile)], node.start];
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
    case 'FunctionDeclaration':
      return ['function', compileFunction(compiler, node)];
    case 'ClassExpression':
    case 'ClassDeclaration':
      return ['class', compileClass(compiler, node)];
    case 'ObjectExpression':
      return compileObject(compiler, node);
    case 'ArrayExpression':
      return ['array', node.elements.map(compile).filter((op, at) => at < MAX_INERT_ENTRIES || matters(op))];
    case 'SpreadElement':
      return ['spread', compile(node.argument)];
    case 'TemplateLiteral':
      return all(node.expressions.map(compile));
    case 'SequenceExpression':
      return ['last', node.expressions.map(compile)];
    case 'UnaryExpression':
      return compileUnary(node, compile(node.argument));
    case 'UpdateExpression':
      return all([compile(node.argument)]);
    case 'BinaryExpression':
      return compileBinary(node, compile(node.left), compile(node.right));
    case 'LogicalExpression':
      return [node.operator, compile(node.left), compile(node.right)];
    case 'ConditionalExpression':
      return ['if', compile(node.test), compile(node.consequent), compile(node.alternate)];
    case 'AssignmentExpression':
      return compileAssignment(compiler, node);
    case 'AwaitExpression':
      return ['await', compile(node.argument)];
    case 'ImportExpression':
      return all([compile(node.source)]);
    case 'JSXElement':
    case 'JSXFragment':
      return compileJsx(compiler, node);
    case 'JSXExpressionContainer':
    case 'JSXSpreadChild':
      return compile(node.expression);
    case 'JSXIdentifier':
      return ['name', node.name, node.start];
    case 'JSXMemberExpression':
      return ['get', compile(node.object), node.property.name, node.property.start];
    default:
      return 0;
  }
}

/** A long string keeps its length, so that it seldom equals another. */
function shortened(text: string): string {
  return text.length > MAX_STRING
    ? `${text.slice(0, MAX_STRING / 2)}${text.length}${text.slice(-MAX_STRING / 2)}`
    : text;
}

function matters(op: Op): boolean {
  if (op === 0) return false;
  if (op[0] === 'array') return op[1].some(matters);
  return op[0] === 'object' ? op[1].some(([, value]) => matters(value)) : op[0] !== 'literal' && op[0] !== 'regex';
}

/** Whether an optional chain may have ended before it gets to this link. */
function mayBeCutShort(node: Node): boolean {
  for (let link = node; ;) {
    if (link.type === 'TSNonNullExpression') link = link.expression;
    else if (link.type !== 'MemberExpression' && link.type !== 'CallExpression') return false;
    else if (link.optional) return true;
    else link = link.type === 'MemberExpression' ? link.object : link.callee;
  }
}

function compileMember(compiler: Compiler, node: MemberExpression): Op {
  const object = compileExpression(compiler, node.object);
  const key = keyOf(node.property, node.computed);
  if (key === undefined) {
    const computed = mayBeCutShort(node) ? 0 : compileExpression(compiler, node.property);
    return all([['use', node.optional ? 'test' : 'member', object], computed]);
  }
  if (object === 0) return 0;
  return node.optional ? ['get', object, key, node.property.start, 1] : ['get', object, key, node.property.start];
}

export function isRequire(node: Node): node is CallExpression {
  return (
    node.type === 'CallExpression' && dottedName(node.callee) === 'require' && stringOf(node.arguments[0]) !== undefined
  );
}

function compileCall(compiler: Compiler, node: CallExpression | NewExpression): Op {
  if (isRequire(node as Node)) return ['require', node.start];
  const callee = compileExpression(compiler, node.callee);
  const args = node.arguments.map((argument) => compileExpression(compiler, argument));
  if (node.type === 'NewExpression') return ['new', callee, args, node.start];
  const call: Op = ['call', callee, args, node.start];
  if (!mayBeCutShort(node)) return call;
  // Repeating the callee is safe for a plain name, and anything else could grow without bound.
  return dottedName(node.callee) ? ['&&', callee, call] : all([['use', 'test', callee]]);
}

function compileObject(compiler: Compiler, node: ObjectExpression): Op {
  const members: Member[] = [];
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      members.push(['', ['copy', compileExpression(compiler, property.argument)]]);
      continue;
    }
    if (property.kind === 'set') continue;
    const key = keyOf(property.key, property.computed);
    const value = compileExpression(compiler, property.value);
    if (key === undefined) members.push(['', all([compileExpression(compiler, property.key), value])]);
    else if (property.kind === 'get') members.push([key, value, 1]);
    else if (matters(value)) members.push([key, value]);
    else if (key === 'length') members.push([key, value]);
    // One key is enough to know that the object is not empty.
    else if (members.length === 0) members.push([key, 0]);
  }
  return ['object', members];
}

function compileUnary({ operator }: UnaryExpression, argument: Op): Op {
  if (operator === '!') return ['not', argument];
  if (operator === 'typeof') return ['typeof', argument];
  if (operator === 'void') return ['last', [argument, ['literal']]];
  return operator === 'delete' && argument !== 0 && argument[0] === 'get'
    ? ['set', argument[1], argument[2], 0]
    : all([argument]);
}

function compileBinary({ operator }: BinaryExpression | PrivateInExpression, left: Op, right: Op): Op {
  if (operator === '===' || operator === '==') return [operator, left, right];
  if (operator === '<' || operator === '<=') return [operator, left, right];
  if (operator === '>' || operator === '>=') return [operator === '>' ? '<' : '<=', right, left];
  if (operator === '!==' || operator === '!=') return ['not', [operator === '!==' ? '===' : '==', left, right]];
  return all([left, operator === 'instanceof' || operator === 'in' ? ['use', 'member', right] : right]);
}

function compileAssignment(compiler: Compiler, node: AssignmentExpression): Op {
  const target = unwrap(node.left);
  const value = compileExpression(compiler, node.right);
  if (node.operator !== '=') {
    const current = compileExpression(compiler, target);
    if (/^(?:\|\||\?\?)=$/.test(node.operator) && isSetOnce(compiler.script, target)) {
      return all([
        ['use', 'test', current],
        ['if', ['literal', true], value, 0],
      ]);
    }
    return /^(?:\|\||&&|\?\?)=$/.test(node.operator)
      ? all([['&&', all([['use', 'test', current]]), value]])
      : all([current, value]);
  }
  if (target.type !== 'MemberExpression') return ['use', 'value', value];
  const key = keyOf(target.property, target.computed);
  if (key === undefined) return ['last', [compileMember(compiler, target), value]];
  return ['set', compileExpression(compiler, target.object), key, value];
}

/** An element reads its component and its props. It does not call the component. */
function compileJsx(compiler: Compiler, node: JSXElement | JSXFragment): Op {
  const parts: (Node | null)[] = [];
  if (node.type === 'JSXElement') {
    const { name, attributes } = node.openingElement;
    if (name.type !== 'JSXIdentifier' || !/^[a-z]/.test(name.name)) parts.push(name);
    parts.push(...attributes.map((item) => (item.type === 'JSXAttribute' ? item.value : item.argument)));
  }
  return all([...parts, ...node.children].map((part) => compileExpression(compiler, part)).filter(hasEffect));
}
