import { plural, type Workspace } from '@nx-strata/model';
import { writeAtomically } from '@nx-strata/workspace';
import { baselinePath, withLock } from './file';
import type * as Plan from './plan';
import type { BaselineOptions, BaselineUpdate } from './plan';

/** Loaded on first use, since it brings the rules with it. */
const planner: typeof Plan.planner = (...args) => (require('./plan') as typeof Plan).planner(...args);

/** Records today's findings, or prunes the entries that excuse nothing. */
export function updateBaseline(workspace: Workspace, options: BaselineOptions = {}): BaselineUpdate {
  const { guard = (write) => write() } = options;
  const plan = planner(workspace, options);
  const { absolute } = baselinePath(workspace);
  let result!: BaselineUpdate;
  guard(() =>
    withLock(absolute, () => {
      const { text, update } = plan();
      if (update.changed) writeAtomically(absolute, text);
      result = update;
    }),
  );
  return result;
}

/** What `updateBaseline` would write, for a caller that writes through something else. */
export function draftBaseline(workspace: Workspace): { text: string; update: BaselineUpdate } {
  return planner(workspace, {})();
}

export function describeUpdate({
  file,
  entries,
  added,
  removed,
  findings,
  changed,
  staleExceptions,
}: BaselineUpdate): string {
  const size = plural(entries, 'entry', 'entries');
  const what = !changed
    ? entries > 0
      ? `${file} is unchanged, with ${size}.`
      : `There is nothing to change in ${file}.`
    : `Wrote ${file}: ${size}${findings > 0 ? ` for ${plural(findings, 'finding')}` : ''} (${added} added, ${removed} removed).`;
  const stale = plural(
    staleExceptions,
    'ignore comment or allow entry excuses',
    'ignore comments or allow entries excuse',
  );
  return staleExceptions > 0
    ? `${what}\n${stale} nothing, which a baseline cannot cover. See "nx-strata check".`
    : what;
}
