/** Whether to colour what goes to stdout. A task's output is a pipe, and Nx sets FORCE_COLOR for it. */
export function isColorWanted(): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : process.stdout.isTTY === true && TERM !== 'dumb';
}
