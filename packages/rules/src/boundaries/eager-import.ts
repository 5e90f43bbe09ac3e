import { groupBy, type Import, memoize, type Project, reachable, type Rule, specifierMatcher } from '@nx-strata/model';
import { importViolation } from '../import-violation';
import { crossingsOf } from './crossings';

/** Static imports of an entry point that the same project also loads with `import()`, which undoes the split. */
export const eagerImport: Rule = (context) => {
  const crossings = crossingsOf(context.graph).filter(({ edge }) => edge.target);
  const exceptions = (context.config.checkDynamicDependenciesExceptions ?? []).map(specifierMatcher);
  const lazyFrom = groupBy(
    crossings.filter(({ edge }) => edge.form === 'dynamic' && edge.written === 'lazy' && !edge.from.test),
    ({ from }) => from,
  );
  // What a lazily loaded library loads lazily in turn is split off too.
  const loadersOf = memoize((project: Project) => {
    const projects = reachable([project], { from: (one) => lazyFrom.get(one) ?? [], target: ({ to }) => to });
    const loaders = [...projects].flatMap((one) => lazyFrom.get(one) ?? []).map(({ edge }) => edge);
    return groupBy(loaders, ({ target }) => target);
  });
  const isStatic = ({ form }: Import): boolean => ['import', 'side-effect', 'export', 'export-all'].includes(form);

  return crossings.flatMap(({ edge, from, to }) => {
    const loaders = isStatic(edge) ? loadersOf(from).get(edge.target) : undefined;
    if (!loaders || exceptions.some((matches) => matches(edge.specifier))) return [];
    const [{ from: file, line }] = loaders as [Import];
    return importViolation(context, 'eager-import', [edge], {
      message: `${from.name} imports ${to.name} statically, but it is also loaded lazily`,
      details: [
        `${file.path}:${line} loads it with import(), and this import pulls it into the importer's bundle. ` +
          'Move what is needed up front to another library or entry point.',
      ],
    });
  });
};
