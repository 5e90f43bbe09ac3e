export * from './formats';
export { hopText } from './text/finding';
export { printable } from './text/printable';
export * from './why';
