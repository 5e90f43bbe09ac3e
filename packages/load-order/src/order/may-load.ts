import type { Import } from '@nx-strata/model';

/** Whether an import, as it is written, loads a file of the same bundle at once. */
export function mayLoadNow(edge: Import): boolean {
  return edge.target !== null && !edge.federated && edge.written === 'runtime';
}

export function mayLoadLater(edge: Import): boolean {
  return edge.target !== null && !edge.federated && edge.written === 'lazy';
}

export function mayLoad(edge: Import): boolean {
  return edge.target !== null && !edge.federated && (edge.written === 'runtime' || edge.written === 'lazy');
}

/** A `require` in a function loads at once if the function is called at load. */
export function mayJoinCycle(edge: Import): boolean {
  return mayLoadNow(edge) || (edge.form === 'require' && mayLoadLater(edge));
}
