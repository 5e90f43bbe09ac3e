// The script of a worker thread.
import { adviceAnalyses } from '@nx-strata/advice';
import { federationAnalyses } from '@nx-strata/federation';
import { loadOrderAnalyses } from '@nx-strata/load-order';
import { ignoreComments } from '@nx-strata/rules';
import { bindings } from '@nx-strata/source';
import { serveInspections } from '@nx-strata/workspace';

serveInspections([bindings, ignoreComments, ...federationAnalyses, ...loadOrderAnalyses, ...adviceAnalyses]);
