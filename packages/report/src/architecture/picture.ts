/** A small graph about one finding. Plain data, because the HTML page draws it too. */
export interface Picture {
  nodes: PictureNode[];
  edges: PictureEdge[];
  /** How many of the cycle's members were left out, to keep it readable. */
  omitted: number;
}

export interface PictureNode {
  /** A project, or the end of a file's path. */
  name: string;
  /** A file's whole path. */
  path?: string;
  /** A suggestion creates it. */
  added?: true;
}

export interface PictureEdge {
  /** Indexes in `nodes`. */
  from: number;
  to: number;
  kind: string;
  imports: number;
  /** `cycle` lies on the finding's path. A suggestion removes `cut` and creates `added`. */
  role?: 'cycle' | 'cut' | 'added';
  /** How many of its imports a cut takes. */
  cut?: number;
}

/** `cut, 2 imports, type`. One runtime import is the rule, and needs no words. */
export function edgeLabel({ role, imports, cut = imports, kind }: PictureEdge): string {
  const amount = cut < imports ? `${cut} of ${imports} imports` : imports > 1 && `${imports} imports`;
  return [role === 'cut' && 'cut', amount, kind !== 'runtime' && kind].filter(Boolean).join(', ');
}

/** Whether a finding is a cycle of the boxes that an overview shows. */
export function isProjectCycle({ rule }: { rule: string }): boolean {
  return rule === 'project-cycle' || rule === 'federation-cycle';
}
