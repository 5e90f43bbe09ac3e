export * from './discount';
export * from './percentage';
export * from './tax';
