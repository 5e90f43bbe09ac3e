import { isIn, referralsOf } from '@nx-strata/advice';
import { basename, dirname, isSourcePath, joinPath, listOf, type SourceFile } from '@nx-strata/model';
import MagicString from 'magic-string';
import type { Move } from './move';

const HAS_REFERRALS = /\.(?:css|s[ac]ss|less|styl)$/;
const MENTIONS = /\.(?:html?|json|mdx?|ya?ml)$/;

/** Moves styles, templates and data. One that the code which stays needs too is copied. */
export function moveAssets(move: Move): void {
  const { tree, plan, graph } = move;
  const shared = sharedAssets(move);
  for (const path of plan.assets) {
    const text = HAS_REFERRALS.test(path) ? graph.sources.read(path) : undefined;
    const edits = new MagicString(text ?? '');
    if (text) move.updateReferrals(path, edits);
    tree.write(move.placeOf(path)!, edits.hasChanged() ? edits.toString() : tree.read(path)!);
    if (!shared.has(path)) tree.delete(path);
  }
  if (shared.size > 0)
    move.notes.push(`Copied and not moved, since what stays needs them too: ${listOf([...shared])}.`);
}

function sharedAssets({ plan, graph }: Move): Set<string> {
  const { selection, assets, gone } = plan;
  const shared = new Set<string>();
  if (assets.size === 0) return shared;
  const share = (path: string | undefined): void => void (path && assets.has(path) && shared.add(path));
  for (const { imports } of graph.files) for (const edge of imports) if (!gone.has(edge)) share(edge.resolution.path);
  const projects = new Set([...assets].map(graph.projectAt));
  for (const path of graph.sources.paths) {
    const file = graph.file(path);
    if (!projects.has(graph.projectAt(path)) || assets.has(path) || (file && selection.whole.has(file))) continue;
    const parts = [...((file && selection.parts.get(file)) ?? [])];
    if (isSourcePath(path) || HAS_REFERRALS.test(path)) {
      for (const referral of referralsOf(selection, path))
        if (!parts.some((part) => isIn(referral, part))) share(referral.path);
    } else if (MENTIONS.test(path)) {
      // index.html and project.json name files in ways of their own.
      const text = graph.sources.read(path) ?? '';
      for (const asset of assets) if (text.includes(`/${basename(asset)}`)) share(asset);
    }
  }
  for (const path of shared) for (const referral of referralsOf(selection, path)) share(referral.path);
  return shared;
}

const MOCK =
  /\b(?:jest|vi)\s*\.\s*(?:(?:do|un|doUn)?[mM]ock|(?:require|import)(?:Actual|Mock))\b[^(]*\(\s*['"]([^'"]+)/g;

/** `jest.mock('./x')` names a module without importing it. Call this before the edits are saved. */
export function rewriteMocks(move: Move): void {
  const { graph, plan, library } = move;
  const { whole, parts } = plan.selection;
  const touched = new Set([...parts.keys(), ...plan.users].map(({ project }) => project));
  const bypassed = new Set([...plan.redirects.keys()].map(({ target }) => target));
  const stale = new Set<SourceFile>();
  for (const file of graph.files) {
    if (!file.test || !touched.has(file.project)) continue;
    for (const { 0: call, 1: specifier = '', index } of graph.sources.read(file.path)?.matchAll(MOCK) ?? []) {
      const target = graph.file(graph.sources.resolve(specifier, file.path).path ?? '');
      const end = index + call.length;
      if (!target) continue;
      if (whole.has(file) && parts.has(target))
        move.moving(file).edits.update(end - specifier.length, end, move.between(file, target));
      else if (whole.has(file) || whole.has(target) || bypassed.has(target)) {
        if (!whole.has(file) && whole.has(target))
          move.edit(file).edits.update(end - specifier.length, end, library.importPath);
        if (!whole.has(file) || graph.projectAt(joinPath(dirname(file.path), specifier)) === target.project)
          stale.add(file);
      }
    }
  }
  if (stale.size > 0) {
    move.notes.push(
      `Look at the mocks in ${listOf([...stale].map(({ path }) => path))}: code that they stand in for is now in ${library.importPath}.`,
    );
  }
}
