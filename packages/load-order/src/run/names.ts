// Reading names and properties: what each read needs to be ready, and what it gives.
import { type Import, once } from '@nx-strata/model';
import { isMetadata } from '../code/ops';
import { isTemporary } from '../code/patterns';
import { isBefore } from '../format';
import { attachedTo, prototypeOf, valueOf } from './bindings';
import { invoke } from './invoke';
import type { Link, Need } from './linker';
import type { Binding, Module } from './module';
import type { Access, Run } from './run';
import { throwsOnUndefined } from './timeline';
import { type Exports, isHolder, known, type Scope, settled, type Value } from './values';

const MAX_INHERITANCE = 40;

export function readName(run: Run, scope: Scope, access: Access): Value {
  const { name, at, use } = access;
  for (let inner: Scope | undefined = scope; inner; inner = inner.parent) {
    if (inner.variables?.has(name)) return inner.variables.get(name);
  }
  const { module } = scope;
  const binding = module.bindings.get(name);
  if (binding) {
    if (binding.copied && throwsOnUndefined(use) && !run.caught && run.timeline?.file === module.file) {
      // An exports object that is still empty has no members, but asking for one does not throw.
      const isObject = binding.copied.needs.every(({ lacks }) => lacks === 'exports-object');
      if (!isObject || !/^(?:member|unpack)$/.test(use)) binding.copied.crash ??= { file: module.file, at, use };
    }
    if (isTemporary(name) || name.includes('.')) return valueOf(run, binding);
    return follow(run, module, { binding, needs: [] }, access);
  }
  const source = module.imports.get(name);
  if (!source) return name === 'exports' ? { type: 'exports', module } : { type: 'global', name };
  const edge = module.edgeAt(source.start);
  const target = edge?.target;
  if (!target || edge.federated) return undefined;
  const { linker } = run;
  const isNear = linker.near.has(target);
  // A hoisted function can be called while its file is still waiting for its imports.
  const mayBeWaiting = run.call !== undefined && run.timeline && module.hoists && linker.mayBeLate(module);
  if (!isNear && !mayBeWaiting) return valueOfLink(run, { far: target, name: source.imported, needs: [] });
  if (edge.kind === 'type') return undefined;
  const link = isNear
    ? linker.imported(linker.moduleOf(target), source.imported)
    : module.format === 'esm'
      ? linker.behind(target, source.imported)
      : linker.farLink(target, source.imported);
  if (!link || !mayBeWaiting || module.format === 'esm') return link && follow(run, module, link, access, edge);
  const needs: Need[] = [{ cell: module.passed(edge), lacks: 'import', edge }, ...link.needs];
  return follow(run, module, { ...link, needs }, access, edge);
}

/** Records the read of whatever a link leads to, and gives its value. */
function follow(run: Run, reader: Module, link: Link, access: Access, edge?: Import): Value {
  const { name, at, use } = access;
  const binding = 'binding' in link ? link.binding : undefined;
  // The compiler writes a const enum's members in place, unless it sees one file at a time.
  const isInlined = binding?.sort === 'const-enum' && (binding.module === reader || !reader.options.isolatedModules);
  if (isInlined || (binding && isMetadata(use) && !isClass(binding))) return undefined;
  const isPast = binding?.ready !== undefined && binding.module.file === run.timeline?.file;
  const need = binding && !isPast ? needOf(run, binding, reader) : undefined;
  const needs = need ? [...link.needs, need] : link.needs;
  const source = binding && { file: binding.module.file, name: binding.name };
  run.record({ file: reader.file, name, at, length: name.length, use, needs, edge, source });
  if (binding?.sort === 'getter')
    return invoke(run, reader.scope, valueOf(run, binding), undefined, { values: [] }, at);
  if ('replaced' in link)
    return readProperty(run, reader.scope, valueOf(run, link.replaced), { ...access, name: link.name });
  return valueOfLink(run, link);
}

/** Metadata names a class. For an enum, or a constant that shares a type's name, it names a built-in. */
function isClass({ op, module }: Binding): boolean {
  const declared = op !== 0 && op[0] === 'name' ? module.bindings.get(op[1])?.op : op;
  return Boolean(declared && declared[0] === 'class');
}

function valueOfLink(run: Run, link: Link | undefined): Value {
  if (!link || 'replaced' in link) return undefined;
  if ('binding' in link) {
    const { binding } = link;
    if (binding.sort === 'getter') return undefined;
    // Outside the cycle, only a hoisted function can run before its file has.
    const { module } = binding;
    const matters = run.linker.near.has(module.file) || (binding.sort === 'hoisted' && run.linker.mayBeLate(module));
    return matters ? valueOf(run, binding) : { type: 'lazy', far: true, force: () => valueOf(run, binding) };
  }
  if ('namespace' in link) return { type: 'exports', module: link.namespace };
  const force = (): Value => {
    const far = run.linker.farLink(link.far, link.name);
    return far && 'replaced' in far
      ? readProperty(run.quiet(), far.replaced.module.scope, valueOf(run, far.replaced), {
          name: far.name,
          at: 0,
          use: 'value',
        })
      : valueOfLink(run, far);
  };
  return { type: 'lazy', far: true, force };
}

function needOf({ linker }: Run, binding: Binding, reader: Module): Need | undefined {
  const { module, sort } = binding;
  if (sort === 'hoisted' || !linker.mayBeLate(module)) return undefined;
  const { file } = module;
  if (sort !== 'lexical' && sort !== 'exported') return { cell: binding, file, lacks: 'property' };
  const isOnExports = module.format === 'commonjs' && (module !== reader || sort === 'exported');
  const isVar = isBefore(module.options, 2015) && /\.[cm]?tsx?$/.test(module.file.path);
  return { cell: binding, file, lacks: isOnExports || isVar ? 'property' : 'binding' };
}

export function readProperty(run: Run, scope: Scope, owner: Value, access: Access, self = owner): Value {
  let object = settled(owner);
  if (object?.type === 'global') {
    if (object.name === 'module' && access.name === 'exports') return { type: 'exports', module: scope.module };
    return { type: 'global', name: `${object.name}.${access.name}` };
  }
  if (object?.type === 'exports') return readExport(run, scope, object, access);
  for (let steps = 0; isHolder(object) && steps < MAX_INHERITANCE; steps++) {
    if (access.name === 'prototype' && object.type !== 'object') return prototypeOf(object);
    const property = object.properties.get(access.name);
    const attached = attachedTo(object, access.name);
    if (attached) return property ? undefined : follow(run, scope.module, { binding: attached, needs: [] }, access);
    if (property?.getter) return invoke(run, scope, property.value, self, { values: [] }, access.at);
    // Anybody may have changed a flag since.
    if (property) return property.value?.type === 'literal' ? undefined : property.value;
    if (object.type === 'object' && object.closed && !(access.name in {})) return { type: 'literal', value: undefined };
    object = settled(object.inherits);
  }
  if (object?.type !== 'lazy') return undefined;
  const far = object;
  const force = once(() => readProperty(run.quiet(), scope, known(far, true), access, self));
  return { type: 'lazy', far: true, force };
}

function readExport(run: Run, scope: Scope, { module, handedOut }: Exports, access: Access): Value {
  const link = run.linker.link(module, access.name);
  if (!link) return undefined;
  const { replacement } = module;
  const stale: Need[] = handedOut && replacement ? [{ cell: replacement, by: handedOut, lacks: 'exports-object' }] : [];
  return follow(
    run,
    scope.module,
    { ...link, needs: [...stale, ...link.needs] },
    access,
    edgeInto(scope.module, module),
  );
}

function edgeInto(reader: Module, module: Module): Import | undefined {
  return reader.file.imports.find(({ target, written }) => target === module.file && written !== 'type');
}

/** Spreading a namespace, or listing its values, reads every name in it. */
export function readAllExports(run: Run, scope: Scope, { module }: Exports, { name, at }: Access): void {
  if (!run.timeline || !module.file.hints.moduleSyntax) return;
  const needs = run.linker.namesOf(module).flatMap((exported) => {
    const link = run.linker.link(module, exported);
    const binding = link && 'binding' in link && link.binding.sort !== 'const-enum' ? link.binding : undefined;
    const need = binding && needOf(run, binding, scope.module);
    return need ? [...link!.needs, need] : [];
  });
  const edge = edgeInto(scope.module, module);
  run.record({ file: scope.module.file, name, at, length: name.length, use: 'value', needs, edge });
}
