import type { Analysis } from '@nx-strata/model';
import { exportNames, scriptAnalysis } from '@nx-strata/source';
import { mentionsFederation } from './configs/candidates';
import { importedWords, remoteHints } from './uses/search';

export { addFederation } from './add-federation';
export { isFederationImport, microfrontendOf } from './federation-import';
export { exposeOf } from './names';
export { Reach } from './reach';

/** The analyses that worker threads may be asked to run. */
export const federationAnalyses: Analysis<unknown>[] = [
  scriptAnalysis,
  exportNames,
  mentionsFederation,
  remoteHints,
  importedWords,
];
