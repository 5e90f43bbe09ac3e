export * from './run';
export * from './temp-workspace';
