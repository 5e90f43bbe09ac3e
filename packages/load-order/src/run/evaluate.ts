import type { Op, Use } from '../code/ops';
import { runCall, runNew } from './calls';
import { defineClass } from './classes';
import { runControl } from './control';
import { runRequire } from './loading';
import { readName } from './names';
import type { Run } from './run';
import { addMembers, assign, evaluateList, keysOf, objectUse, readMember } from './structures';
import { areEqual, known, literal, objectOf, type Scope, truthOf, typeOf, type Value } from './values';

/** Keeps nested code, calls and the values that they need within the stack. */
const MAX_DEPTH = 400;

/** Follows code for the reads in it, and gives what is known of its value. `defined` is for `defineClass`. */
export function evaluate(run: Run, scope: Scope, op: Op, use: Use = 'value', defined?: () => void): Value {
  if (op === 0 || run.exit) return undefined;
  if (run.engine.depth >= MAX_DEPTH) {
    run.exit = 'return';
    return undefined;
  }
  run.engine.depth++;
  const value = op[0] === 'class' ? defineClass(run, scope, op[1], defined) : evaluateOp(run, scope, op, use);
  run.engine.depth--;
  return value;
}

function evaluateOp(run: Run, scope: Scope, op: Exclude<Op, 0>, use: Use): Value {
  switch (op[0]) {
    case 'literal':
      return literal(op[1]);
    case 'name':
      return readName(run, scope, { name: op[1], at: op[2], use });
    case 'this':
      return scope.self;
    case 'super':
      return scope.home;
    case 'get':
      return readMember(run, scope, op, evaluate(run, scope, op[1], objectUse(op, use)), use);
    case 'set':
      return assign(evaluate(run, scope, op[1], 'member'), op[2], evaluate(run, scope, op[3]));
    case 'use':
      return evaluate(run, scope, op[2], op[1]);
    case 'unsure':
      evaluate(run, scope, op[1], use);
      return undefined;
    case 'all':
      for (const part of op[1]) evaluate(run, scope, part);
      return undefined;
    case 'last':
      return op[1].map((part, at) => evaluate(run, scope, part, at === op[1].length - 1 ? use : 'discard')).at(-1);
    case 'call':
      return runCall(run, scope, op);
    case 'new':
      return runNew(run, scope, op);
    case 'require':
      return runRequire(run, scope, op, use);
    case 'function':
      return { type: 'function', code: op[1], scope, properties: new Map() };
    case 'object':
      return addMembers(run, scope, objectOf(), op[1]);
    case 'empty':
      return { ...objectOf(), closed: true };
    case 'regex':
      return { type: 'regex', pattern: op[1], flags: op[2] };
    case '<':
    case '<=': {
      const [left, right] = [op[1], op[2]].map((side) => known(evaluate(run, scope, side)));
      if (left?.type !== 'literal' || right?.type !== 'literal') return undefined;
      if (typeof left.value !== 'number' || typeof right.value !== 'number') return undefined;
      return literal(op[0] === '<' ? left.value < right.value : left.value <= right.value);
    }
    case 'array':
      return { type: 'list', items: evaluateList(run, scope, op[1], true).values };
    case 'keys':
      return keysOf(evaluate(run, scope, op[1]));
    case 'not': {
      const truth = truthOf(evaluate(run, scope, op[1], 'test'));
      return truth === undefined ? undefined : literal(!truth);
    }
    case 'typeof':
      return typeOf(evaluate(run, scope, op[1], 'typeof'));
    case '===':
    case '==': {
      const sideUse = use === 'test' ? use : 'value';
      const [left, right] = [evaluate(run, scope, op[1], sideUse), evaluate(run, scope, op[2], sideUse)];
      const equal = areEqual(left, right, op[0] === '===');
      return equal === undefined ? undefined : literal(equal);
    }
    default:
      return runControl(run, scope, op, use);
  }
}
