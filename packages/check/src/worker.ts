// The script of a worker thread.
import { serveInspections } from '@nx-strata/workspace';
import { analysisNamed } from './analyses';

serveInspections(analysisNamed);
