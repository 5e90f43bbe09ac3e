import type { Project, Rule } from '@nx-strata/model';
import { importViolation } from '../import-violation';
import { quoted } from './constraints';
import { crossingsOf } from './crossings';

/** Buildable libraries that import libraries with no build target. */
export const nonBuildableImport: Rule = (context) => {
  const { buildTargets = ['build'] } = context.config;
  const isBuildable = ({ targets }: Project): boolean =>
    buildTargets.some((name) => Object.hasOwn(targets, name) && targets[name]!.executor !== '');
  return crossingsOf(context.graph)
    .filter(({ from, to }) => from.type === 'library' && to.type === 'library' && isBuildable(from) && !isBuildable(to))
    .flatMap(({ edge, from, to }) =>
      importViolation(context, 'non-buildable-import', [edge], {
        message: `The buildable library ${from.name} imports ${to.name}, which is not buildable`,
        details: [
          `The build of ${from.name} has no output of ${to.name} to use. Give ${to.name} a ${quoted(buildTargets, 'or')} target.`,
        ],
      }),
    );
};
