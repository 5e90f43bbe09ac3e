import type { OpOf } from '../code/ops';
import { setValue } from './bindings';
import { evaluate } from './evaluate';
import type { Linker } from './linker';
import { runImport } from './loading';
import type { Module } from './module';
import { Run } from './run';
import { Timeline } from './timeline';

/** Follows a file's top level, and whatever that is sure to call. */
export function timelineOf(linker: Linker, module: Module): Timeline {
  const timeline = new Timeline(module.file);
  const run = new Run(linker, { depth: 0, evaluate }, timeline);
  const { body } = module.summary;
  const isHoisted = module.format === 'esm';
  for (const edge of module.file.imports) {
    const isStatement = edge.form !== 'require' && edge.form !== 'import-equals';
    if (edge.form === 'glob' || edge.form === 'script-src' || (isHoisted && isStatement)) runImport(run, module, edge);
  }
  for (const op of body) {
    // Only a script can return from its top level.
    if (module.file.hints.moduleSyntax) run.exit = undefined;
    if (op === 0 || run.exit) continue;
    if (op[0] === 'declare') declare(run, module, op);
    else if (op[0] !== 'import') evaluate(run, module.scope, op, 'discard');
    else {
      const edge = module.edgeAt(op[1]);
      if (edge && !module.passed(edge).ready) runImport(run, module, edge);
    }
  }
  return timeline;
}

function declare(run: Run, module: Module, [, name, , op]: OpOf<'declare'>): void {
  const binding = module.bindings.get(name)!;
  const ready = (): void => void (binding.ready ??= run.timeline!.now());
  run.lastRead = undefined;
  const value = evaluate(run, module.scope, op, 'value', ready);
  if (run.exit) return;
  if (op !== 0 && /^(?:name|get|require)$/.test(op[0])) binding.copied = run.lastRead;
  // An earlier run may have worked it out, but it could not know when `require` returned.
  if (!binding.result || value?.type === 'exports') setValue(binding, value);
  ready();
}
