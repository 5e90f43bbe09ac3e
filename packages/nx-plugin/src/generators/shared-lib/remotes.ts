import { groupBy, type Location, type Microfrontend, positionsIn, type Remote } from '@nx-strata/model';
import { walk } from '@nx-strata/source';
import type { ArrayExpression, Node, ObjectExpression } from 'oxc-parser';
import type { CodeFile } from '../../edits/code-file';
import { removeFromList } from '../../edits/statements';
import type { Move } from './move';

/** Takes out of each federation config the remotes whose last use the move has redirected. */
export function removeIdleRemotes(move: Move): void {
  const { graph, plan, notes } = move;
  const { microfrontends, uses = [], unread = [] } = graph.federation;
  const carried = new Set(plan.selection.needs.map(({ edge }) => edge));
  const isIdle = (consumer: Microfrontend, { provider }: Remote): boolean => {
    const own = uses.filter((use) => use.provider === provider && use.consumers.includes(consumer));
    const mayUse =
      consumer.statedUses.some((use) => use.provider === provider) ||
      unread.some(({ kind, consumers }) => kind === 'call' && consumers.includes(consumer));
    return (
      !!provider && !mayUse && own.length > 0 && own.every(({ edge }) => plan.gone.has(edge) && !carried.has(edge))
    );
  };
  const declared = microfrontends.flatMap((consumer) =>
    consumer.remotes.filter((remote) => remote.declared).map((remote) => ({ consumer, remote })),
  );
  const placeOf = ({ remote: { at } }: (typeof declared)[number]): string => `${at.file}:${at.line}:${at.column}`;
  // Several configs may read one list, and then an entry goes only if none of them needs it.
  const idle = [...groupBy(declared, placeOf).values()].filter((same) =>
    same.every(({ consumer, remote }) => isIdle(consumer, remote)),
  );

  for (const [path, entries] of groupBy(idle, ([first]) => first!.remote.at.file)) {
    const file = graph.file(path);
    const code = file && move.edit(file);
    const found = entries.flatMap(([first]) => {
      const entry = code && entryAt(code, first!.remote.at);
      if (!entry)
        notes.push(
          `${first!.consumer.project.name} no longer uses the remote "${first!.remote.alias}". Remove it at ${placeOf(first!)}.`,
        );
      return entry ?? [];
    });
    for (const [list, gone] of groupBy(found, ({ list }) => list)) {
      const items = itemsOf(list);
      const kept = new Set(items.filter((item) => !gone.some(({ entry }) => entry === item)));
      if (kept.size > 0) removeFromList(code!, items, kept);
      else code!.edits.remove(list.start + 1, list.end - 1);
    }
  }
}

type List = ArrayExpression | ObjectExpression;

function itemsOf(list: List): Node[] {
  return list.type === 'ObjectExpression' ? list.properties : list.elements.filter((item) => item !== null);
}

/** The item of a `remotes` list or object that a location lies in. */
function entryAt({ parsed, text }: CodeFile, { line, column }: Location): { list: List; entry: Node } | undefined {
  const positionOf = positionsIn(text);
  let found: { list: List; entry: Node } | undefined;
  walk(parsed.program, (node, ancestors) => {
    const position = positionOf(node.start);
    if (found || position.line !== line || position.column !== column) return !found;
    const trail = [...ancestors, node];
    const at = trail.findLastIndex((list, index) => {
      const owner = trail
        .slice(0, index)
        .findLast(({ type }) => !type.startsWith('TS') && type !== 'ConditionalExpression');
      const name = owner?.type === 'Property' ? owner.key : owner?.type === 'VariableDeclarator' ? owner.id : undefined;
      const isList = list.type === 'ArrayExpression' || list.type === 'ObjectExpression';
      return isList && index < trail.length - 1 && !!name && /remotes/i.test(text.slice(name.start, name.end));
    });
    if (at >= 0) found = { list: trail[at] as List, entry: trail[at + 1]! };
    return !found;
  });
  return found;
}
