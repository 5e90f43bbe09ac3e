import { groupBy, placeOf, plural, shortestPath, type Violation } from '@nx-strata/model';
import type { Tangle, TangleEdge } from '@nx-strata/rules';

const MAX_LISTED = 8;

/**
 * A baselined cycle that has gained edges, reported at one of them. Its usual place is some old import,
 * which would leave the author to search a tangle for their own change.
 */
export function grownCycle(
  cycle: Violation,
  tangle: Tangle,
  gained: TangleEdge[],
  kindBefore: ReadonlyMap<TangleEdge, string | undefined>,
): Violation {
  // One new import can draw many old ones into the group. The likeliest is one that was there, weaker,
  // and then one that leads back to an old member.
  const oldMembers = new Set(tangle.edges.filter((edge) => kindBefore.get(edge)).map(({ from }) => from));
  const suspicion = (edge: TangleEdge): number =>
    (kindBefore.get(edge) ? 4 : 0) + (oldMembers.has(edge.to) ? 2 : 0) + (oldMembers.has(edge.from) ? 1 : 0);
  const suspects = gained.toSorted((a, b) => suspicion(b) - suspicion(a));
  const lines = suspects.slice(0, MAX_LISTED).map((edge) => {
    const [hop, before] = [edge.hops()[0]!, kindBefore.get(edge)];
    const place = hop.file === edge.from ? `${hop.file}:${hop.line}` : `${edge.from} (${hop.file}:${hop.line})`;
    return `  ${place} → ${edge.to}${before ? `, which the baseline has as ${before}` : ''}`;
  });
  if (suspects.length > MAX_LISTED) lines.push(`  and ${suspects.length - MAX_LISTED} more`);
  const summary = `The baseline excuses this cycle, except for ${plural(gained.length, 'edge')}:`;
  return {
    ...cycle,
    ...cycleThrough(suspects[0]!, tangle),
    message: `${cycle.message}, with ${plural(gained.length, 'edge')} that the baseline lacks`,
    details: [[summary, ...lines].join('\n'), ...(cycle.details ?? [])],
  };
}

/** The place and path of a shortest cycle that starts with the edge. */
function cycleThrough(first: TangleEdge, { edges, step }: Tangle): Partial<Violation> {
  const leaving = groupBy(
    edges.filter((edge) => edge.step <= Math.max(step, first.step)),
    ({ from }) => from,
  );
  const steps = { from: (node: string) => leaving.get(node) ?? [], target: ({ to }: TangleEdge) => to };
  const back = first.from === first.to ? [] : shortestPath([first.to], (node) => node === first.from, steps);
  if (!back) return {};
  const route = [first, ...back];
  const path = route.flatMap((edge) => edge.hops());
  const [opening] = first.chain;
  const { file, line, column = 1 } = path[0]!;
  const place = opening ? placeOf(opening) : { file, line, column, length: undefined };
  return { ...place, path, chain: route.flatMap((edge) => edge.chain) };
}
