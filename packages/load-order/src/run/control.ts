// Branches, loops and blocks. Code is followed only where it is sure to run.
import { holds, type Op, type OpOf, type Use } from '../code/ops';
import { isTemporary } from '../code/patterns';
import type { Run } from './run';
import { areEqual, innerScope, known, literal, type Scope, truthOf, type Value } from './values';

/** A loop is followed for this many of its items. */
export const MAX_ROUNDS = 12;

export function runControl(run: Run, scope: Scope, op: Exclude<Op, 0>, use: Use): Value {
  switch (op[0]) {
    case 'block': {
      const inner = innerScope(scope, op[1]);
      let value: Value;
      for (const part of op[2]) value = run.evaluate(inner, part, 'discard');
      return value;
    }
    case 'let':
      return bind(scope, op[1], run.evaluate(scope, op[2]));
    case 'if': {
      const truth = truthOf(run.evaluate(scope, op[1], 'test'));
      return truth === undefined ? skip(run, [op[2], op[3]]) : take(run, scope, truth ? op[2] : op[3], use);
    }
    case '&&':
    case '||':
    case '??':
    case 'default': {
      const left = run.evaluate(scope, op[1], 'test');
      const goesOn = needsRight(op[0], left);
      if (goesOn === undefined) return skip(run, op[2]);
      return goesOn ? take(run, scope, op[2], use) : (run.decisions++, left);
    }
    case 'switch':
      return runSwitch(run, scope, op);
    case 'each':
      return runLoop(run, scope, op);
    case 'maybe':
      return skip(run, op[1]);
    case 'try': {
      const { caught } = run;
      run.caught = true;
      run.evaluate(scope, op[1]);
      run.caught = caught;
      return undefined;
    }
    case 'await': {
      const value = run.evaluate(scope, op[1]);
      if (run.call) run.exit ??= 'return';
      else if (run.timeline) run.timeline.waits = true;
      return value;
    }
    case 'return': {
      const value = run.evaluate(scope, op[1]);
      if (!run.exit) [run.exit, run.returned] = ['return', value];
      return undefined;
    }
    case 'throw':
      run.exit = 'return';
      return undefined;
    case 'break':
      run.exit = 'break';
      return undefined;
    default:
      return undefined;
  }
}

function needsRight(operator: string, left: Value): boolean | undefined {
  if (operator === '??' || operator === 'default') return areEqual(left, literal(undefined), operator === 'default');
  const truth = truthOf(left);
  return truth === undefined ? undefined : truth === (operator === '&&');
}

function take(run: Run, scope: Scope, op: Op, use: Use): Value {
  run.decisions++;
  return run.evaluate(scope, op, use);
}

/** If code that may have run can leave, what follows it is no longer sure to run. A `throw` is a crash either way. */
function skip(run: Run, code: unknown, breaks = true): undefined {
  if (holds(code, run.call ? ['return', 'await'] : ['return'])) run.exit ??= 'return';
  else if (breaks && holds(code, ['break'])) run.exit ??= 'break';
  // A `break` that is left over belonged to a loop inside the skipped code.
  if (run.exit === 'break' && run.loops === 0) run.exit = undefined;
  return undefined;
}

function bind(scope: Scope, name: string, value: Value): undefined {
  let owner: Scope | undefined = scope;
  while (owner && !isTemporary(name) && !owner.variables?.has(name)) owner = owner.parent;
  owner?.variables?.set(name, value);
  return undefined;
}

/** Runs the body of a loop or a switch. False when it was left early, so that the rest is unsure. */
function completes(run: Run, body: () => void): boolean {
  run.loops++;
  body();
  run.loops--;
  const isComplete = !run.exit;
  if (run.exit === 'break') run.exit = undefined;
  return isComplete;
}

function runLoop(run: Run, scope: Scope, [, name, source, body]: OpOf<'each'>): undefined {
  const list = known(run.evaluate(scope, source, 'iterate'), true);
  for (const item of list?.type === 'list' ? list.items.slice(0, MAX_ROUNDS) : []) {
    if (run.budget-- <= 0) break;
    const inner = innerScope(scope, []);
    inner.variables!.set(name, item);
    if (!completes(run, () => take(run, inner, body, 'discard'))) break;
  }
  return skip(run, body, false);
}

function runSwitch(run: Run, scope: Scope, [, subject, cases]: OpOf<'switch'>): undefined {
  const value = run.evaluate(scope, subject, 'test');
  let first = cases.findIndex(([test]) => test === null);
  for (const [at, [test]] of cases.entries()) {
    const matches = test !== null && areEqual(value, run.evaluate(scope, test), true);
    if (matches === undefined) return skip(run, cases, false);
    if (!matches) continue;
    first = at;
    break;
  }
  const statements = first < 0 ? [] : cases.slice(first).flatMap(([, body]) => body);
  let reached = 0;
  completes(run, () => {
    while (!run.exit && reached < statements.length) take(run, scope, statements[reached++]!, 'discard');
  });
  // A `break` in a branch may not have been taken.
  const last = statements[reached - 1];
  return last && last[0] !== 'break' ? skip(run, statements.slice(reached), false) : undefined;
}
