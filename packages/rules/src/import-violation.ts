import {
  hopOf,
  type Import,
  ownersOf,
  placeOf,
  type RuleContext,
  type RuleName,
  severityOf,
  type Violation,
} from '@nx-strata/model';

/** The kind of a finding about one import: the import's own, or `test` in a test file. */
export function kindOf(edge: Import): string {
  return edge.from.test ? 'test' : edge.kind;
}

/** Whether a rule about single imports has anything to say about a file of this sort. */
export function judges({ config }: RuleContext, rule: RuleName, isTest: boolean): boolean {
  return !isTest || severityOf(config, rule, 'test') !== 'off';
}

/** Announces the imports at fault. Each one's kind may take a parse, and years of debt make thousands. */
export function prepareViolations({ graph, excused }: RuleContext, rule: RuleName, edges: readonly Import[]): void {
  graph.prepareKinds(edges.filter((edge) => !excused(rule, edge)));
}

/** A violation at the first import of a chain, or none if the user has excused that import. */
export function importViolation(
  context: RuleContext,
  rule: RuleName,
  chain: [Import, ...Import[]],
  fields: Pick<Violation, 'message'> & Partial<Violation>,
): Violation[] {
  const [edge] = chain;
  if (context.excused(rule, edge)) return [];
  const projects = ownersOf(context.graph, chain);
  const subject = edge.resolution.path ?? edge.specifier;
  return [
    {
      rule,
      kind: fields.kind ?? kindOf(edge),
      ...placeOf(edge),
      projects,
      path: chain.map(hopOf),
      chain,
      subject,
      ...fields,
    },
  ];
}
