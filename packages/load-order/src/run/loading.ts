// What an
import type { Import } from '@nx-strata/model';
import { MODULE_EXPORTS, type OpOf, type Use } from '../code/ops';
import type { Need } from './linker';
import type { Module } from './module';
import type { Run } from './run';
import type { Scope, Value } from './values';

function isNear(run: Run, { target, federated }: Import): boolean {
  return target !== null && !federated && run.linker.near.has(target);
}

export function runImport(run: Run, module: Module, edge: Import): void {
  const loads = isNear(run, edge) && edge.written === 'runtime' && edge.kind === 'runtime';
  if (loads) run.timeline!.loads.push(edge);
  const done = run.timeline!.now();
  module.passed(edge).ready = done;
  if (edge.target && edge.written === 'runtime') run.timeline!.imports.push({ edge, done });
  if (!loads || !run.linker.moduleOf(edge.target!).replacement) return;
  const name = module.summary.imports.find(([, start]) => start === edge.start)?.[0];
  if (name) keepExports(run, edge, name.replace(/^#/, ''), edge.start, edge.end - edge.start, 'value');
}

export function runRequire(run: Run, { module }: Scope, [, start, name, at]: OpOf<'require'>, use: Use): Value {
  const edge = module.edgeAt(start);
  const target = edge?.target;
  if (!target || edge.federated || edge.written === 'type') return undefined;
  const exports = (): Value => ({ type: 'exports', module: run.linker.moduleOf(target) });
  if (isNear(run, edge)) run.timeline?.loads.push(edge);
  run.timeline?.imports.push({ edge, done: run.timeline.now() });
  if (!isNear(run, edge)) return { type: 'lazy', far: true, force: exports };
  if (!run.timeline) return exports();
  if (use === 'member' || use === 'unpack') {
    return { type: 'exports', module: run.linker.moduleOf(target), handedOut: { ready: run.timeline.now() } };
  }
  const shown = name ?? `require('${edge.specifier}')`;
  if (use !== 'discard') keepExports(run, edge, shown, at ?? start, name?.length ?? edge.end - start, use);
  return exports();
}

/** Keeping what an import gives goes wrong if the file replaces its `module.exports` afterwards. */
function keepExports(run: Run, edge: Import, name: string, at: number, length: number, use: Use): void {
  const { replacement } = run.linker.moduleOf(edge.target!);
  if (!replacement) return;
  const needs: Need[] = [{ cell: replacement, lacks: 'exports-object' }];
  const source = { file: edge.target!, name: MODULE_EXPORTS };
  run.record({ file: edge.from, name, at, length, use, needs, edge, source });
}
