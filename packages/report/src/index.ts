export * from './formats';
export { hopText } from './text/chain';
export { printable } from './text/printable';
export * from './why';
