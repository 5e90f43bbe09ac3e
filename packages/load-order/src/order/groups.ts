import { cyclicGroups, type Graph, type ModuleFormat, type SourceFile } from '@nx-strata/model';
import { bindings, exportedNames } from '@nx-strata/source';
import { loadSummary } from '../code/summary';
import { Linker } from '../run/linker';
import type { Module } from '../run/module';
import type { Timeline } from '../run/timeline';
import { timelineOf } from '../run/top-level';
import { Group } from './group';
import { type ImportIndex, importIndexOf } from './import-index';
import { mayJoinCycle, mayLoadNow } from './may-load';

/** How many of a cycle's users are searched for the call that starts an endless recursion. */
const MAX_CALLERS = 500;

/** Sets the workers going on the files that will be followed, and returns at once. */
export function prepareSuspects(graph: Graph): void {
  const { cycles, readingAhead } = importIndexOf(graph);
  const paths = [...cycles.flat(), ...readingAhead].map(({ path }) => path);
  graph.sources.prepare(paths, [bindings, exportedNames, loadSummary]);
}

/**
 * The sets of files that are worth following: cycles that the compiler leaves in, and files that read ahead.
 * They come one by one, so that the first can be followed while the others are still being parsed.
 */
export function* suspects(index: ImportIndex): Generator<SourceFile[]> {
  const inCycles = new Set<SourceFile>();
  for (const members of index.cycles) {
    const inside = new Set(members);
    const loadedBy = ({ imports }: SourceFile): SourceFile[] =>
      imports
        .filter((edge) => mayJoinCycle(edge) && inside.has(edge.target!) && edge.kind !== 'type')
        .map((edge) => edge.target!);
    for (const cycle of cyclicGroups(members, loadedBy)) {
      for (const file of cycle) inCycles.add(file);
      yield cycle;
    }
  }
  for (const file of index.readingAhead) if (!inCycles.has(file)) yield [file];
}

/** The groups among these files in which some order of loading might go wrong. */
export function hazardousGroups(index: ImportIndex, files: SourceFile[], format: ModuleFormat | undefined): Group[] {
  const linker = new Linker(index.graph, new Set(files), format);
  const timelines = new Map(files.map((file) => [file, timelineOf(linker, linker.moduleOf(file))]));
  const cycles = cyclicGroups([...timelines.values()], ({ loads }) =>
    loads.map((edge) => timelines.get(edge.target!)!),
  );
  const inCycles = new Set(cycles.flat());
  const alone = [...timelines.values()].filter((timeline) => !inCycles.has(timeline));
  const starters = files.length > 1 && hasCircleOfCalls(linker, files) ? recursionStarters(index, files, format) : [];
  return [...cycles, ...[...alone, ...starters].map((timeline) => [timeline])]
    .map((members) => new Group(members, index))
    .filter(({ hazards }) => hazards.length > 0);
}

/** Whether functions in different files look as if they call each other without a condition. */
function hasCircleOfCalls(linker: Linker, files: SourceFile[]): boolean {
  const keyOf = (module: Module, name: string): string => `${module.file.index} ${name}`;
  const targetsOf = (module: Module, callee: string): string[] => {
    const [root = '', member = ''] = callee.split('.');
    const source = module.imports.get(root);
    const op = module.bindings.get(root)?.op;
    if (!source && !(op && (op[0] === 'require' || op[0] === 'get'))) return [keyOf(module, root)];
    // What a variable took from `require` is not traced here, so it may be anything that the file loads.
    const edges = source ? [module.edgeAt(source.start)] : module.file.imports;
    return edges.flatMap((edge) => {
      if (!edge?.target || !linker.near.has(edge.target)) return [];
      const target = linker.moduleOf(edge.target);
      return [source?.imported ?? root, member].flatMap((name) => {
        const link = linker.link(target, name);
        const binding = link && ('binding' in link ? link.binding : 'replaced' in link ? link.replaced : undefined);
        if (!binding) return [];
        const alias = binding.op && binding.op[0] === 'name' ? [binding.op[1]] : [];
        return [binding.name, ...alias, name].map((local) => keyOf(binding.module, local));
      });
    });
  };
  const calls = new Map<string, () => string[]>();
  for (const module of files.map(linker.moduleOf)) {
    for (const [caller, callees] of module.summary.calls ?? []) {
      calls.set(keyOf(module, caller), () => callees.flatMap((callee) => targetsOf(module, callee)));
    }
  }
  const circles = cyclicGroups([...calls.keys()], (caller) => calls.get(caller)!());
  return circles.some((circle) => new Set(circle.map((key) => parseInt(key, 10))).size > 1);
}

/** The files outside a cycle whose top level starts an endless recursion, each with that read alone. */
function recursionStarters(index: ImportIndex, files: SourceFile[], format: ModuleFormat | undefined): Timeline[] {
  const near = index.above(files, mayLoadNow, files.length + MAX_CALLERS);
  const users = [...near].slice(files.length);
  index.graph.sources.prepare(
    users.map(({ path }) => path),
    [bindings, loadSummary],
  );
  const linker = new Linker(index.graph, near, format);
  return users.map((file) => {
    const timeline = timelineOf(linker, linker.moduleOf(file));
    timeline.reads = timeline.reads.filter(({ endless }) => endless);
    return timeline;
  });
}
