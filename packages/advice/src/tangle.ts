import {
  cyclicGroups,
  groupBy,
  type Import,
  LADDER,
  severityOf,
  stepOf,
  type Violation,
  writtenStepOf,
} from '@nx-strata/model';
import type { Context } from './context';
import { attempt, type Draft, draftFor } from './library/extraction';
import type { Link } from './library/project-links';
import type { Obstacle } from './move/selection';

/** A cycle of projects or of microfrontends, as the links that hold it together. */
export class Tangle {
  /** Their imports include types and tests, where those would be the next finding about the same projects. */
  readonly links: Link[];

  constructor(
    readonly context: Context,
    { rule, kind, members, edges }: Violation,
  ) {
    const top = LADDER.findLastIndex((step) => severityOf(context.workspace.config, rule, step) !== 'off');
    const own = (LADDER as readonly string[]).indexOf(kind);
    const stated = groupBy(edges!(), ({ from }) => from);
    const nodes = new Set([...members!, ...stated.keys()]);
    // An import of the cycle's own step that the rule left out is one that the user has excused.
    const isLater = (edge: Import): boolean =>
      (rule === 'federation-cycle' || !edge.federated) &&
      writtenStepOf(edge) <= top &&
      stepOf(edge) > own &&
      stepOf(edge) <= top;
    this.links = [...nodes].flatMap((from) => {
      const direct = new Map(
        context
          .links()
          .from(from)
          .map((link) => [link.to, link]),
      );
      // Between microfrontends, an import may come from a library that one of them bundles.
      const known = new Map(stated.get(from)?.map(({ to, imports }) => [to, imports]));
      return [...new Set([...known.keys(), ...direct.keys()])].flatMap((to) => {
        if (!nodes.has(to) || to === from) return [];
        const imports = [...new Set([...(known.get(to) ?? []), ...(direct.get(to)?.imports.filter(isLater) ?? [])])];
        const declared = top === LADDER.indexOf('declared') ? (direct.get(to)?.declared ?? []) : [];
        return imports.length > 0 || declared.length > 0 || known.has(to) ? { from, to, imports, declared } : [];
      });
    });
  }

  /** Whether a link is left once some imports are gone. The generator takes a dependency out of package.json with its last import. */
  survives({ imports, declared }: Link, isGone: (edge: Import) => boolean): boolean {
    return imports.length === 0 || !imports.every(isGone) || declared.some(({ by }) => by !== 'manifest');
  }

  /** The projects that are still in a cycle then. */
  left(isGone: (edge: Import) => boolean): string[] {
    const leaving = groupBy(
      this.links.filter((link) => this.survives(link, isGone)),
      ({ from }) => from,
    );
    return cyclicGroups([...leaving.keys()], (node) => leaving.get(node)!.map(({ to }) => to))
      .flat()
      .sort();
  }

  /** What has to move for these links to go, given that those in `cut` go too. */
  draft(links: Link[], cut: Link[]): Draft | Obstacle {
    const going = groupBy(cut, ({ from }) => from);
    const isCut = ({ from, to }: Link): boolean => going.get(from)?.some((link) => link.to === to) ?? false;
    return attempt(() => draftFor(this.context, [...new Set(links.flatMap((link) => link.imports))], { isCut }));
  }
}
