import {
  type Cycle,
  type CycleEdge,
  cyclesByStep,
  cyclicGroups,
  groupBy,
  hopOf,
  type Import,
  LADDER,
  type LadderKind,
  listOf,
  memoize,
  type Microfrontend,
  placeOf,
  plural,
  type Rule,
  severityOf,
  sortedUnique,
  type Violation,
} from '@nx-strata/model';
import { CLOSED_BY } from '../cycle-words';
import { type Deadlock, deadlocksAmong } from './deadlocks';
import { type Evidence, type Link, Links, projectsOf, projectsOn } from './links';

const APART =
  'Their teams cannot deploy alone: a release of one can break the others, and none can be built and tested first.';
const REMEDY = 'Move what is needed in both directions to a library, or have the host pass it down.';

const MEANING: Record<LadderKind | 'deadlock', string> = {
  deadlock: `The page hangs at load, with no error: each exposed module waits for the next before it can run. Load one of them with import(), or move the code that they share to a library.`,
  runtime: `${APART} ${REMEDY}`,
  lazy: `${APART} ${REMEDY}`,
  type: "Nothing loads in a circle, but their teams cannot deploy alone: each needs the other's types to compile. Move the types to a library.",
  test: "Nothing loads in a circle, but their teams cannot deploy alone: each needs the other's code to pass its tests. Replace the remote with a stub in the test.",
  declared:
    'No code closes the cycle yet, but the first import of the listed remote will. Remove the entry that nothing uses.',
};

/** Cycles of microfrontends, through whatever libraries lie between them. */
export const federationCycle: Rule = (context) => {
  const { graph, config } = context;
  const { microfrontends } = graph.federation;
  if (microfrontends.length < 2) return [];
  const isOn = (kind: string): boolean => severityOf(config, 'federation-cycle', kind) !== 'off';
  const counts = memoize((edge: Import) => !context.excused('federation-cycle', edge));
  const links = new Links(graph, counts);
  const evidenceOf = memoize((link: Link) => links.evidence(link));
  const suspects = new Set(cyclicGroups(microfrontends, (one) => links.from(one).map(({ to }) => to)).flat());
  const nodes = microfrontends.filter((one) => suspects.has(one));

  const deadlocks = isOn('deadlock') && nodes.length > 0 ? deadlocksAmong(graph, nodes, counts) : [];
  const byMembers = groupBy(deadlocks, ({ members }) => namesOf(members).join('\0'));
  const cycles = cyclesByStep<Microfrontend, Link>(
    nodes,
    { from: links.from, target: ({ to }) => to, step: (link) => evidenceOf(link)?.step ?? Infinity },
    LADDER.findLastIndex(isOn),
  );
  // A cycle that holds without any federated edge is `project-cycle`'s.
  const needsFederation = ({ edges, step }: Cycle<Microfrontend, Link>): boolean =>
    [...edges.values()]
      .flat()
      .some((link) => (links.evidence(link, (federated) => !federated)?.step ?? Infinity) > step);
  const violations = [
    ...[...byMembers.values()].map(deadlockViolation),
    ...cycles
      .filter((cycle) => !byMembers.has(namesOf(cycle.members).join('\0')) && needsFederation(cycle))
      .map((cycle) => cycleViolation(cycle, links, (link) => evidenceOf(link)!)),
  ];
  const byName = new Map(nodes.map((one) => [one.project.name, one]));
  return violations.map((violation) => {
    const holders = violation.members!.flatMap((name) => projectsOf(graph, byName.get(name)!));
    return { ...violation, projects: sortedUnique([...violation.projects, ...holders]) };
  });
};

function namesOf(members: readonly Microfrontend[]): string[] {
  return members.map(({ project }) => project.name);
}

function who(members: string[]): string {
  return members.length <= 4 ? `The microfrontends ${listOf(members)}` : plural(members.length, 'microfrontend');
}

/** Several deadlocks of the same microfrontends are one finding. */
function deadlockViolation(same: Deadlock[]): Violation {
  const members = namesOf(same[0]!.members);
  const chain = same[0]!.path.map(({ edge }) => edge);
  const waits = same.flatMap((deadlock) => deadlock.waits);
  const edges = (): CycleEdge[] =>
    [...groupBy(waits, ({ from, to }) => namesOf([from.owner, to.owner]).join('\0'))].map(([names, all]) => {
      const [from, to] = names.split('\0') as [string, string];
      return { from, to, imports: all.map(({ edge }) => edge) };
    });
  return {
    rule: 'federation-cycle',
    kind: 'deadlock',
    message: `${who(members)} hang at load: their exposed modules import each other statically`,
    ...placeOf(chain[0]!),
    projects: sortedUnique([...members, ...same.flatMap((deadlock) => projectsOn(deadlock.all))]),
    members,
    path: chain.map(hopOf),
    details: [MEANING.deadlock],
    chain,
    edges,
    subject: members.join(' '),
  };
}

function cycleViolation(
  cycle: Cycle<Microfrontend, Link>,
  links: Links,
  evidenceOf: (link: Link) => Evidence,
): Violation {
  const members = namesOf(cycle.members);
  const kind = LADDER[cycle.step]!;
  const evidence = cycle.path().map(evidenceOf);
  const path = evidence.flatMap((one) => one.hops());
  const all = [...cycle.edges.values()].flat();
  const chainsOf = memoize((link: Link) =>
    link.imports.map((edge) => links.chainTo(link.from, edge, cycle.step)).filter((chain) => !!chain),
  );
  const [first] = evidence[0]!.chain;
  const { file, line, column = 1 } = path[0]!;
  return {
    rule: 'federation-cycle',
    kind,
    message: `${who(members)} depend on each other${CLOSED_BY[kind]}`,
    ...(first ? placeOf(first) : { file, line, column }),
    projects: sortedUnique([...members, ...projectsOn(all.flatMap(chainsOf).flat())]),
    members,
    path,
    details: [MEANING[kind]],
    chain: evidence.flatMap(({ chain }) => chain),
    edges: () =>
      all.map((link) => ({
        from: link.from.project.name,
        to: link.to.project.name,
        imports: chainsOf(link).map((chain) => chain.at(-1)!),
      })),
    subject: members.join(' '),
  };
}
