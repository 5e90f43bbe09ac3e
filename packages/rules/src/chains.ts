import { getOrAdd, type Graph, type Import, type SourceFile, type Stack } from '@nx-strata/model';

/** The first step of a chain that runs through files in no layer, and the import that it ends with. */
interface Lead {
  step: Import;
  last: Import;
}

/** Chains of imports through the files that a stack leaves in no layer. */
export class UnlayeredChains {
  /** The imports that leave a file in no layer for something in a layer. */
  readonly exits: Import[] = [];
  readonly #importers = new Map<SourceFile, Import[]>();

  constructor(graph: Graph, stack: Stack, isLayered: (edge: Import) => boolean) {
    for (const file of graph.files) {
      if (stack.byFile[file.index] || file.test) continue;
      for (const edge of file.imports) {
        if (stack.within && edge.toProject !== file.project) continue;
        if (isLayered(edge)) this.exits.push(edge);
        else if (edge.target) getOrAdd(this.#importers, edge.target, () => []).push(edge);
      }
    }
  }

  /**
   * Searches backwards from some of the exits, once for all the files that lead to them. The result
   * gives a file's shortest chain to an exit, leaving out exits with the label `except`. Keeping two
   * labels per file is enough for that, and keeps the search linear.
   */
  towards(
    exits: Import[],
    labelOf: (exit: Import) => unknown,
  ): (file: SourceFile, except?: unknown) => Import[] | undefined {
    const leads = new Map<SourceFile, Lead[]>();
    const queue: Lead[] = [];
    const offer = (lead: Lead): void => {
      const known = getOrAdd(leads, lead.step.from, () => []);
      if (known.length === 2 || known.some(({ last }) => labelOf(last) === labelOf(lead.last))) return;
      known.push(lead);
      queue.push(lead);
    };
    for (const exit of exits) offer({ step: exit, last: exit });
    for (const { step, last } of queue)
      for (const edge of this.#importers.get(step.from) ?? []) offer({ step: edge, last });

    return (file, except) => {
      let lead = leads.get(file)?.find(({ last }) => labelOf(last) !== except);
      if (!lead) return undefined;
      const { last } = lead;
      const chain = [lead.step];
      while (lead.step !== last) {
        lead = leads.get(lead.step.target!)!.find((next) => next.last === last)!;
        chain.push(lead.step);
      }
      return chain;
    };
  }
}
