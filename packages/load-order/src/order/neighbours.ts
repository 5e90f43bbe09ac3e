import { groupBy, memoize, once, reachable, type SourceFile } from '@nx-strata/model';
import type { Timeline } from '../run/timeline';
import { isBefore, type Neighbours } from './hazards';
import type { ImportIndex } from './import-index';
import { mayLoadNow } from './may-load';

/** A file below a group loads whole, at the first import that leads to it. Until then, a barrel offers its names in vain. */
export function neighboursOf(index: ImportIndex, timelines: readonly Timeline[]): Neighbours {
  const members = new Map(timelines.map((timeline) => [timeline.file, timeline]));
  const exits = once(() =>
    groupBy(
      timelines.flatMap(({ imports }) => imports).filter(({ edge }) => !members.has(edge.target!)),
      ({ edge }) => edge.target!,
    ),
  );
  const below = once(() =>
    reachable(exits().keys(), {
      from: ({ imports }) => imports,
      target: (edge) => (mayLoadNow(edge) && !members.has(edge.target!) ? edge.target : null),
    }),
  );
  const loaders = memoize((file: SourceFile) =>
    [...index.above([file], (edge) => mayLoadNow(edge) && below().has(edge.from) && edge.kind === 'runtime')]
      .flatMap((target) => exits().get(target) ?? [])
      .flatMap(({ edge, done }) => (edge.kind === 'type' ? [] : done)),
  );
  return {
    has: (file) => members.has(file),
    loadersOf: (file, by) => {
      const own = members.get(by.file)!.imports;
      const isLoaded = own.some(({ edge, done }) => edge.target === file && isBefore(done, by) && edge.kind !== 'type');
      return isLoaded ? [] : loaders(file);
    },
  };
}
