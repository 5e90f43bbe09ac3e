// The values of top-level names, each worked out once and only when it matters.
import { MODULE_EXPORTS } from '../code/ops';
import type { Binding } from './module';
import type { Run } from './run';
import { type Holder, isHolder, objectOf, settled, type Value } from './values';

const MAX_FORWARDS = 16;

export function valueOf(run: Run, binding: Binding): Value {
  if (binding.unstable) return undefined;
  if (binding.result) return binding.result.value;
  const force = (): Value => {
    if (!binding.result) {
      binding.result = { value: undefined };
      setValue(binding, run.quiet().evaluate(binding.module.scope, binding.op));
    }
    return binding.result.value;
  };
  return { type: 'lazy', far: false, force };
}

export function setValue(binding: Binding, result: Value): void {
  const { module, name } = binding;
  const isExports = name === MODULE_EXPORTS || module.summary.aliases?.includes(name);
  const value = isExports ? settled(result) : result;
  binding.result = { value };
  if (!isHolder(value)) return;
  (value.owners ??= []).push([module, name]);
  if (isExports) value.owners.push([module, 'exports']);
}

export function attachedTo({ owners = [] }: Holder, key: string): Binding | undefined {
  for (const [module, name] of owners) {
    const binding = module.bindings.get(`${name}.${key}`);
    if (binding) return binding;
  }
  return undefined;
}

/** What the instances of a class or of a plain function inherit from. */
export function prototypeOf(constructor: Holder): Value {
  const replaced = attachedTo(constructor, 'prototype');
  const prototype =
    settled(replaced ? replaced.result?.value : constructor.properties.get('prototype')?.value) ?? objectOf();
  if (isHolder(prototype))
    prototype.owners = constructor.owners?.map(([module, name]) => [module, `${name}.prototype`]);
  return prototype;
}

/** What an exports object stands for where it is called, constructed or extended. */
export function callable(run: Run, value: Value, far: boolean): Value {
  let found = settled(value, far);
  for (let steps = 0; found?.type === 'exports' && steps < MAX_FORWARDS; steps++) {
    found = found.module.replacement && settled(valueOf(run, found.module.replacement), far);
  }
  return found;
}
