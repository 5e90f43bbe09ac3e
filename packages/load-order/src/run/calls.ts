import type { OpOf } from '../code/ops';
import { callable } from './bindings';
import { callBuiltIn, callMethod, constructBuiltIn } from './built-ins';
import { construct } from './classes';
import { bringsCode, invoke } from './invoke';
import type { Run } from './run';
import { evaluateList, objectUse, readMember } from './structures';
import type { Scope, Value } from './values';

export function runCall(run: Run, scope: Scope, op: OpOf<'call'>): Value {
  const [, target, argOps, at] = op;
  if (target !== 0 && target[0] === 'super') {
    const args = evaluateList(run, scope, argOps);
    scope.callSuper?.(args, at);
    return undefined;
  }
  const member = target !== 0 && target[0] === 'get' ? target : undefined;
  const object = member && run.evaluate(scope, member[1], objectUse(member, 'call'));
  const callee = member ? readMember(run, scope, member, object, 'call') : run.evaluate(scope, target, 'call');
  const args = evaluateList(run, scope, argOps);
  if (run.exit) return undefined;
  if (callee?.type === 'global') return callBuiltIn(run, scope, callee.name, args, op);
  const result = member && callMethod(run, scope, object, member[2], args, member[3]);
  if (result) return result.value;
  const self = member && member[1] !== 0 && member[1][0] === 'super' ? scope.self : object;
  return invoke(run, scope, callee, self, args, member ? member[3] : at);
}

export function runNew(run: Run, scope: Scope, [, target, argOps, at]: OpOf<'new'>): Value {
  const callee = run.evaluate(scope, target, 'new');
  const args = evaluateList(run, scope, argOps);
  if (run.exit) return undefined;
  if (callee?.type === 'global') return constructBuiltIn(run, scope, callee.name, args, at);
  return construct(run, scope, callable(run, callee, bringsCode(run, args.values)), args, at);
}
