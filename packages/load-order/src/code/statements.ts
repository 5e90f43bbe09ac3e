import { boundNames, declarationsIn, dottedName, scopeOf, unwrap } from '@nx-strata/source';
import type {
  ArrowFunctionExpression,
  ForStatement,
  Function as FunctionNode,
  Node,
  TSEnumDeclaration,
  TSGlobalDeclaration,
  TSModuleDeclaration,
} from 'oxc-parser';
import { type Compiler, keyOf } from './compiler';
import { runsOnFirstUse } from './first-use';
import { all, type FunctionCode, type FunctionRef, hasEffect, type Member, type Op } from './ops';
import { type Bind, compilePattern, temporaryAt } from './patterns';

const bindLocal: Bind = (name, value) => ['let', name, value];

export function compileFunction(compiler: Compiler, node: FunctionNode | ArrowFunctionExpression): FunctionRef {
  return compiler.functionAt(node, (): FunctionCode => {
    const { body } = node;
    // Calling a generator runs none of it.
    if (!body || node.generator) return { params: [], names: [], body: [['return', 0]] };
    const params = node.params.filter((param) => param.type !== 'Identifier' || param.name !== 'this');
    const isPlain = (param: Node): boolean => {
      const name = param.type === 'RestElement' ? param.argument : param;
      return name.type === 'Identifier' && !compiler.assigned.has(name.name);
    };
    const nameOfParam = (param: Node): string => (isPlain(param) ? boundNames(param)[0]! : `${temporaryAt(param)}p`);
    const prologue = params.flatMap((param): Op[] => {
      if (isPlain(param)) return [];
      const ops = compilePattern(compiler, param, ['name', nameOfParam(param), param.start], bindLocal);
      const field = param.type === 'TSParameterProperty' && boundNames(param)[0];
      return field ? [...ops, ['set', ['this'], field, ['name', field, param.start]]] : ops;
    });
    const run: Op =
      body.type === 'BlockStatement' ? compileStatement(compiler, body) : ['return', compiler.expression(body)];
    const names = [...scopeOf(node)!].filter((name) => !params.some((param) => nameOfParam(param) === name));
    return {
      params: params.map(nameOfParam),
      names,
      body: [...prologue, run],
      ...(node.type === 'ArrowFunctionExpression' && { arrow: true }),
      ...(params.at(-1)?.type === 'RestElement' && { rest: true }),
      ...(node.async && { async: true }),
    };
  });
}

export function compileStatement(compiler: Compiler, node: Node | null | undefined): Op {
  return node ? compiler.nested(() => compileNested(compiler, node), ['maybe', ['return', 0]]) : 0;
}

/** Function declarations come first, as they are hoisted. */
export function compileBlock(compiler: Compiler, owner: Node, statements: readonly Node[], result: Op[] = []): Op {
  const isHoisted = (node: Node): boolean => declarationsIn(node)[0]?.[1] === 'function';
  const ordered = [...statements.filter(isHoisted), ...statements.filter((node) => !isHoisted(node))];
  const body = ordered.map((node) => compileStatement(compiler, node)).filter(hasEffect);
  return ['block', [...(scopeOf(owner) ?? [])], [...body, ...result]];
}

function compileNested(compiler: Compiler, node: Node): Op {
  const expression = (inner: Node | null | undefined): Op => compiler.expression(inner);
  const statement = (inner: Node | null | undefined): Op => compileStatement(compiler, inner);
  const scoped = (...body: Op[]): Op => ['block', [...(scopeOf(node) ?? [])], body];
  if ('declare' in node && node.declare) return 0;
  switch (node.type) {
    case 'ExpressionStatement': {
      const op = expression(node.expression);
      return op !== 0 && op[0] === 'require' ? ['use', 'discard', op] : op;
    }
    case 'BlockStatement':
    case 'StaticBlock':
      return compileBlock(compiler, node, node.body);
    case 'VariableDeclaration':
      return all(
        node.declarations.flatMap(({ id, init }) => compilePattern(compiler, id, expression(init), bindLocal)),
      );
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return all(compilePattern(compiler, node.id, expression(node), bindLocal));
    case 'TSEnumDeclaration':
      return ['let', node.id.name, compileEnum(compiler, node)];
    case 'TSModuleDeclaration':
      return all(compilePattern(compiler, node.id, compileNamespace(compiler, node), bindLocal));
    case 'ExportNamedDeclaration':
      return statement(node.declaration);
    case 'ReturnStatement':
      return ['return', node.argument ? expression(node.argument) : ['literal']];
    case 'ThrowStatement':
      return ['last', [expression(node.argument), ['throw']]];
    case 'BreakStatement':
    case 'ContinueStatement':
      return node.label ? ['maybe', ['return', 0]] : ['break'];
    case 'IfStatement':
      if (runsOnFirstUse(compiler.script, node))
        return all([
          ['use', 'test', expression(node.test)],
          ['if', ['literal', true], statement(node.consequent), 0],
        ]);
      return ['if', expression(node.test), statement(node.consequent), statement(node.alternate)];
    case 'SwitchStatement':
      return scoped([
        'switch',
        expression(node.discriminant),
        node.cases.map(({ test, consequent }): [Op | null, Op[]] => [
          test && expression(test),
          consequent.map(statement),
        ]),
      ]);
    case 'TryStatement': {
      const body: Op[] = node.handler
        ? [
            ['try', statement(node.block)],
            ['maybe', statement(node.handler.body)],
          ]
        : [statement(node.block)];
      return all([...body, statement(node.finalizer)]);
    }
    case 'ForOfStatement':
    case 'ForInStatement': {
      const item = temporaryAt(node);
      const target = node.left.type === 'VariableDeclaration' ? node.left.declarations[0]!.id : null;
      const body = all([
        ...compilePattern(compiler, target, ['name', item, node.start], bindLocal),
        statement(node.body),
      ]);
      const source = expression(node.right);
      if (node.type === 'ForInStatement') return scoped(['each', item, ['keys', source], body]);
      return scoped(node.await ? ['await', source] : 0, ['each', item, source, body]);
    }
    case 'ForStatement': {
      const start = node.init?.type === 'VariableDeclaration' ? statement(node.init) : expression(node.init);
      return scoped(start, ['each', '#', firstRound(compiler, node), statement(node.body)]);
    }
    case 'WhileStatement':
      return ['each', '#', onceIf(expression(node.test)), statement(node.body)];
    case 'DoWhileStatement':
      return ['each', '#', ONCE, statement(node.body)];
    case 'LabeledStatement':
      return statement(node.body);
    default:
      return 0;
  }
}

const ONCE: Op = ['array', [0]];

function onceIf(test: Op): Op {
  return ['if', test, ONCE, 0];
}

/** A list with an item if the loop is sure to run: `i = 0; i < 3`, or `i = 0; i < list.length` for a known list. */
function firstRound(compiler: Compiler, { init, test }: ForStatement): Op {
  if (!test) return ONCE;
  const counter = init?.type === 'VariableDeclaration' ? init.declarations[0] : undefined;
  const from = counter?.init?.type === 'Literal' ? counter.init.value : undefined;
  const counts = test.type === 'BinaryExpression' && /^<=?$/.test(test.operator);
  if (counts && typeof from === 'number' && dottedName(test.left) === dottedName(counter!.id)) {
    const limit = unwrap(test.right);
    if (limit.type === 'Literal' && typeof limit.value === 'number' && from < limit.value) return ONCE;
    if (from === 0 && limit.type === 'MemberExpression' && keyOf(limit.property, limit.computed) === 'length') {
      return compiler.expression(limit.object);
    }
  }
  return onceIf(compiler.expression(test));
}

/** The compiler works out a constant initialiser itself, even from another file. Only calls are left to run. */
export function compileEnum(compiler: Compiler, { body }: TSEnumDeclaration): Op {
  const calls = body.members.flatMap(({ initializer }) =>
    initializer?.type === 'CallExpression' ? [compiler.expression(initializer)] : [],
  );
  const first = body.members[0] && keyOf(body.members[0].id, false);
  const value: Op = ['object', first ? [[first, 0]] : []];
  return calls.length > 0 ? ['block', [...scopeOf(body)!], [...calls, value]] : value;
}

export function compileNamespace(compiler: Compiler, node: TSModuleDeclaration | TSGlobalDeclaration): Op {
  if (node.body?.type !== 'TSModuleBlock') return 0;
  const members = node.body.body
    .flatMap((statement) => (statement.type === 'ExportNamedDeclaration' ? declarationsIn(statement) : []))
    .flatMap(([name, sort]): Member[] => (sort === 'type' ? [] : [[name, ['name', name, node.start]]]));
  const block = compileBlock(compiler, node.body, node.body.body, [['object', members]]);
  // Inside a namespace its own name is a parameter, which already has a value.
  const own = dottedName(node.id)?.split('.') ?? [];
  return ['block', own, [node.id.type === 'Identifier' ? block : all([block])]];
}
