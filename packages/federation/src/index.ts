import type { Analysis, Config, Graph } from '@nx-strata/model';

/** Finds the microfrontends, fills `graph.federation`, and turns each use of a remote into an edge. */
export function addFederation(_graph: Graph, _config: Config): void {}

/** The analyses that worker threads may be asked to run. */
export const federationAnalyses: Analysis<unknown>[] = [];
