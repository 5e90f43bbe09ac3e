// Imports that take from one project what it only passes on from another.
import type { Import } from '@nx-strata/model';
import type { Context } from '../context';
import { loading } from '../facts/loading';
import { isLegal, layerOfTarget, mayImport } from '../library/legality';
import { type Link, nodeAt, nodeOf } from '../library/project-links';
import type { Fix, Source } from './fixes';

/** Undefined unless every name can be had elsewhere, with no cycle, no broken layer and no lost side effect. */
export function passThroughFix(context: Context, edge: Import): Fix | undefined {
  const { symbols, workspace } = context;
  const { from, target } = edge;
  if (edge.form !== 'import' || !target || edge.federated || target.project === from.project) return undefined;
  const sources = new Map<string, Source>();
  for (const { local, imported } of symbols.namesOf(edge)) {
    const { end, stops } = symbols.follow(edge, imported, (file) => file.project === target.project);
    if (end?.at !== 'outside' || !end.edge.target || end.edge.federated) return undefined;
    const hasEffects = stops.some(
      ({ file }) =>
        file.imports.some(({ form }) => form === 'side-effect') ||
        workspace.graph.sources.analyse(file.path, loading)?.effects,
    );
    if (hasEffects) return undefined;
    const via = end.edge;
    if (via.toProject === from.project) {
      const own = symbols.follow(via, end.name, (file) => file.project === from.project).end;
      if (own?.at !== 'declaration' || own.file === from) return undefined;
      if (!workspace.layering.every(({ byFile }) => mayImport(byFile[from.index], byFile[own.file.index], false)))
        return undefined;
      sources.set(local, { name: own.name, file: own.file });
      continue;
    }
    const isAllowed = workspace.layering.every(
      (stack) => stack.within || mayImport(stack.byFile[from.index], layerOfTarget(stack, via), true),
    );
    if (!isAllowed || context.dependentsOf(nodeOf(from)).has(nodeAt(via)!)) return undefined;
    sources.set(local, { name: end.name, via });
  }
  return sources.size > 0 ? { kind: 'import-directly', edge, sources } : undefined;
}

/** The fixes that take a whole link away, if there are such. */
export function shortcutAcross(context: Context, { imports }: Link): Fix[] | undefined {
  const fixes: Fix[] = [];
  for (const edge of imports) {
    const fix = passThroughFix(context, edge);
    if (!fix) return undefined;
    fixes.push(fix);
  }
  return fixes;
}

export function breaksLayer({ workspace }: Context, edge: Import): boolean {
  return workspace.layering.some((stack) => !isLegal(stack, edge));
}
