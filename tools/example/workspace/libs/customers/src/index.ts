export * from './customer';
export * from './loyalty';
