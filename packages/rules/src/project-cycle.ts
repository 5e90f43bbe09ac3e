import {
  compare,
  type CycleEdge,
  cyclesByStep,
  DECLARED,
  type DeclaredEdge,
  declaredHop,
  getOrAdd,
  type Graph,
  hopOf,
  type Import,
  LADDER,
  leavesProject,
  listOf,
  mayRunAtLoad,
  notableImports,
  placeOf,
  plural,
  type Project,
  type Rule,
  severityOf,
  type SourceFile,
  stepOf,
  type Violation,
  writtenStepOf,
} from '@nx-strata/model';
import { CLOSED_BY } from './cycle-words';

/** A file in no project is a node of its own, so that a cycle through it is found. */
type Node = Project | SourceFile;

interface Link {
  from: Node;
  to: Node;
  imports: Import[];
  declared: DeclaredEdge[];
}

/** Cycles of projects. Federated edges are `federation-cycle`'s. */
export const projectCycle: Rule = (context) => {
  const { graph, config } = context;
  const links = linksOf(graph);
  const counts = (edge: Import): boolean => !context.excused('project-cycle', edge);
  const stepOfLink = ({ imports, declared }: Link): number => {
    let least = declared.length > 0 ? DECLARED : Infinity;
    // One runtime import settles it, and each further look may parse a file.
    for (const edge of imports) if (counts(edge) && writtenStepOf(edge) < least) least = Math.min(least, stepOf(edge));
    return least;
  };
  const cycles = cyclesByStep<Node, Link>(
    [...graph.projects, ...graph.files.filter((file) => !file.project)],
    {
      from: (node) => links.get(node)?.values() ?? [],
      target: (link) => link.to,
      step: stepOfLink,
      prepare: (among) => graph.prepareKinds(among.flatMap(({ imports }) => imports.find(mayRunAtLoad) ?? [])),
    },
    LADDER.findLastIndex((kind) => severityOf(config, 'project-cycle', kind) !== 'off'),
  );

  const seen = new Set<string>();
  return cycles.flatMap((cycle): Violation[] => {
    const members = cycle.members.flatMap((node) => ('name' in node ? node.name : []));
    if (members.length < 2 || seen.has(members.join('\0'))) return [];
    seen.add(members.join('\0'));
    const kind = LADDER[cycle.step]!;
    const evidence = cycle.path().map((link) => {
      const step = stepOfLink(link);
      return (
        link.imports.find((edge) => counts(edge) && writtenStepOf(edge) <= step && stepOf(edge) === step) ??
        link.declared[0]!
      );
    });
    const path = evidence.map((edge) => ('by' in edge ? declaredHop(edge) : hopOf(edge)));
    const [first] = evidence;
    const { file, line, column = 1 } = path[0]!;
    const edges = (): CycleEdge[] => {
      const inside = [...cycle.edges.values()].flat();
      graph.prepareKinds(inside.flatMap(({ imports }) => imports.filter(mayRunAtLoad)));
      return inside.map(({ from, to, imports }) => ({
        from: nameOf(from),
        to: nameOf(to),
        imports: imports.filter((edge) => counts(edge) && stepOf(edge) <= cycle.step),
      }));
    };
    const who = members.length <= 4 ? listOf(members) : plural(members.length, 'project');
    return [
      {
        rule: 'project-cycle',
        kind,
        message: `${who} depend on each other${CLOSED_BY[kind]}`,
        ...('by' in first! ? { file, line, column } : placeOf(first!)),
        projects: members,
        members,
        path,
        chain: evidence.filter((edge) => 'specifier' in edge),
        edges,
      },
    ];
  });
};

function nameOf(node: Node): string {
  return 'name' in node ? node.name : node.path;
}

function linksOf(graph: Graph): Map<Node, Map<Node, Link>> {
  const links = new Map<Node, Map<Node, Link>>();
  const linkFor = (from: Node, to: Node): Link =>
    getOrAdd(
      getOrAdd(links, from, () => new Map<Node, Link>()),
      to,
      () => ({ from, to, imports: [], declared: [] }),
    );
  notableImports(graph.files).outgoing.forEach((edge) => {
    const to = leavesProject(edge) ? edge.toProject : !edge.target?.project && edge.target;
    if (!to || edge.federated) return;
    const from = edge.from.project ?? edge.from;
    (links.get(from)?.get(to) ?? linkFor(from, to)).imports.push(edge);
  });
  for (const edge of graph.declared) linkFor(edge.from, edge.to).declared.push(edge);
  for (const [from, byTarget] of links) {
    links.set(from, new Map([...byTarget].sort(([a], [b]) => compare(nameOf(a), nameOf(b)))));
  }
  return links;
}
