export { CONFIG_FILE, loadConfig, parseConfig } from './config/load-config';
export { causeOf, readText } from './disk/read';
export { toWorkspacePath } from './disk/workspace-path';
export { writeAtomically } from './disk/write';
export { serveInspections } from './facts/threads';
export { type GraphOptions, loadGraph, type OpenGraph } from './graph/load-graph';
export type { NxGraph } from './projects/nx-projects';
