import { globMatcher, type Import, type Rule, type Violation } from '@nx-strata/model';
import { isBuiltin } from 'node:module';
import { importViolation, judges } from './import-violation';

/** Packages that a layer's `bannedPackages` forbid. */
export const bannedPackage: Rule = (context) => {
  const stacks = context.layering.filter(({ layers }) => layers.some((layer) => layer.bannedPackages));
  const violations: Violation[] = [];
  for (const file of stacks.length > 0 ? context.graph.files : []) {
    if (!judges(context, 'banned-package', file.test)) continue;
    const layers = stacks.flatMap((stack) => stack.byFile[file.index] ?? []);
    for (const edge of file.imports) {
      const layer = edge.resolution.package && layers.find(({ bannedPackages = [] }) => isBanned(edge, bannedPackages));
      if (!layer) continue;
      const message = `Layer "${layer.name}" may not import ${edge.specifier}`;
      const details = layer.reason ? [`Reason: ${layer.reason}`] : undefined;
      violations.push(...importViolation(context, 'banned-package', [edge], { message, details }));
    }
  }
  return violations;
};

/** A pattern names a package, with all its subpaths, or a subpath. The last one that matches decides. */
function isBanned({ specifier, resolution }: Import, patterns: string[]): boolean {
  const bare = specifier.replace(/^node:/, '');

  const names = [resolution.package!, bare].flatMap((name) => (isBuiltin(specifier) ? [name, `node:${name}`] : [name]));
  const deciding = patterns.findLast((pattern) => {
    const glob = pattern.replace(/^!/, '');
    return glob === '*' || names.some(globMatcher(glob));
  });
  return deciding !== undefined && !deciding.startsWith('!');
}
