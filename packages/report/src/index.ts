export * from './formats';
export { hopText } from './text/chain';
export { failureLines } from './text/failure';
export { printable } from './text/printable';
export * from './why';
export { isColorWanted } from './text/color';
