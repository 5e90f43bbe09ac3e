export { BY_PROJECT, REPO, SETUP } from './install';
export * from './workspace';
export * from './tasks';
