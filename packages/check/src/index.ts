export { baselinePath, withLock } from './baseline/file';
export * from './baseline/update';
export * from './check-workspace';
export type { Judgement } from './judgement';
export * from './nx-graph';
export * from './open-workspace';
export * from './selection';
