import { compare, groupBy, LADDER, reachable } from '@nx-strata/model';
import type { Architecture, Link, Part } from './architecture';

export interface Level {
  /** A layer's rank. What is in no layer lies at -1 if a layer depends on it, and otherwise on top, at Infinity. */
  rank: number;
  /** The length of its longest chain of dependencies inside that rank. */
  depth: number;
}

export interface Levels {
  /** Highest first. */
  order: Part[];
  levelOf: Map<Part, Level>;
  /** The downward links that a longer downward path repeats. */
  implied: Set<Link>;
}

/** Which nodes each node reaches, kept up to date as edges are added. */
class Closure {
  readonly #rows: Uint32Array[];

  constructor(size: number) {
    this.#rows = Array.from({ length: size }, () => new Uint32Array((size >> 5) + 1));
  }

  reaches(from: number, to: number): boolean {
    return from === to || (this.#rows[from]![to >> 5]! & (1 << (to & 31))) !== 0;
  }

  /** Refuses an edge that would close a cycle. */
  add(from: number, to: number): boolean {
    if (this.reaches(to, from)) return false;
    if (this.reaches(from, to)) return true;
    const below = this.#rows[to]!;
    for (let node = 0; node < this.#rows.length; node++) {
      if (!this.reaches(node, from) || this.reaches(node, to)) continue;
      const row = this.#rows[node]!;
      for (let word = 0; word < row.length; word++) row[word]! |= below[word]!;
      row[to >> 5]! |= 1 << (to & 31);
    }
    return true;
  }
}

/**
 * Orders the parts so that sound links point down and faults point up. In a cycle the strong links keep their way,
 * which leaves the weakest one pointing up, or the one that `isCut` says a fix would cut.
 */
export function levelsOf({ parts, links }: Architecture, isCut: (link: Link) => boolean = () => false): Levels {
  const outgoing = groupBy(links, ({ from }) => from);
  const underLayers = partsUnderLayers({ parts, links });
  const levelOf = new Map<Part, Level>(
    parts.map((part) => [part, { rank: part.layer?.rank ?? (underLayers.has(part) ? -1 : Infinity), depth: 0 }]),
  );
  const level = (part: Part): Level => levelOf.get(part)!;
  const ids = new Map(parts.map((part, index) => [part, index]));

  const closure = new Closure(parts.length);
  const downward: [upper: Part, lower: Part][] = [];
  const strongestFirst = links.toSorted((a, b) => Number(isCut(a)) - Number(isCut(b)) || byStrength(a, b));
  for (const { from, to, breach } of strongestFirst) {
    const [upper, lower] = breach === 'isolated' ? [to, from] : [from, to];
    if (level(upper).rank >= level(lower).rank && closure.add(ids.get(upper)!, ids.get(lower)!))
      downward.push([upper, lower]);
  }

  const above = groupBy(downward, ([, lower]) => lower);
  const waiting = new Map([...groupBy(downward, ([upper]) => upper)].map(([part, below]) => [part, below.length]));
  const settled = parts.filter((part) => !waiting.has(part));
  for (const lower of settled) {
    for (const [upper] of above.get(lower) ?? []) {
      if (level(upper).rank === level(lower).rank)
        level(upper).depth = Math.max(level(upper).depth, level(lower).depth + 1);
      waiting.set(upper, waiting.get(upper)! - 1);
      if (waiting.get(upper) === 0) settled.push(upper);
    }
  }

  const order = parts.toSorted(
    (a, b) => level(b).rank - level(a).rank || level(b).depth - level(a).depth || compare(a.id, b.id),
  );
  return { order, levelOf, implied: impliedLinks(order, outgoing) };
}

/** What the layers' code imports, and what they only declare or test with if it needs no layer itself. */
function partsUnderLayers({ parts, links }: Architecture): Set<Part> {
  const layered = parts.filter(({ layer }) => layer);
  const [outgoing, incoming] = [groupBy(links, ({ from }) => from), groupBy(links, ({ to }) => to)];
  const users = reachable<Part, Link>(layered, {
    from: (part) => incoming.get(part) ?? [],
    target: ({ from }) => from,
  });
  return reachable<Part, Link>(layered, {
    from: (part) => outgoing.get(part) ?? [],
    target: ({ to, step }) => (step < LADDER.indexOf('test') || !users.has(to) ? to : null),
  });
}

function byStrength(a: Link, b: Link): number {
  const isLoose = ({ from, to }: Link): number => Number(!from.project || !to.project);
  return isLoose(a) - isLoose(b) || a.step - b.step || b.imports.length - a.imports.length;
}

/** From the bottom up and nearest target first, a link is implied if its target is reached already. */
function impliedLinks(order: Part[], outgoing: Map<Part, Link[]>): Set<Link> {
  const position = new Map(order.map((part, index) => [part, index]));
  const closure = new Closure(order.length);
  const implied = new Set<Link>();
  for (let from = order.length - 1; from >= 0; from--) {
    const targets = (outgoing.get(order[from]!) ?? []).map((link) => [position.get(link.to)!, link] as const);
    for (const [to, link] of targets.filter(([to]) => to > from).sort(([a], [b]) => a - b)) {
      if (closure.reaches(from, to)) implied.add(link);
      else closure.add(from, to);
    }
  }
  return implied;
}
