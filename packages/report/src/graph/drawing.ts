import { groupBy, LADDER, type Workspace } from '@nx-strata/model';
import { architectureOf, type Link, type Part } from '../architecture/architecture';

export interface Drawing {
  /** Highest first. Parts in no layer have no `layer`. */
  groups: { layer?: string; parts: Part[] }[];
  links: Link[];
}

/** What `mermaid` and `dot` draw: the selected projects and those that they depend on, by layer. */
export function drawingOf(workspace: Workspace, selected: ReadonlySet<string> | undefined): Drawing {
  const stack = workspace.layering.find(({ within }) => !within);
  const all = architectureOf(workspace, stack);
  const isSelected = ({ project }: Part): boolean => !selected || (project !== undefined && selected.has(project.name));
  const links = all.links.filter(({ from }) => isSelected(from));
  const used = new Set(links.map(({ to }) => to));
  const parts = all.parts.filter((part) => isSelected(part) || used.has(part));
  const groups = [...groupBy(parts, ({ layer }) => layer)].sort(([a], [b]) => (b?.rank ?? -1) - (a?.rank ?? -1));
  return { groups: groups.map(([layer, members]) => ({ layer: layer?.name, parts: members })), links };
}

export function isFault({ breach, cyclic }: Link): boolean {
  return breach !== undefined || cyclic;
}

/** Faults are named, so that they stand out without colour. */
export function labelOf({ breach, cyclic, step, federated }: Link): string {
  return [breach, cyclic && 'cycle', federated && 'remote', step > 0 && LADDER[step]].filter(Boolean).join(', ');
}
