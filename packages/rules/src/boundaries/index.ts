import type { Rule } from '@nx-strata/model';
import { bannedPackage } from '../banned-package';
import type { RuleEntry } from '../rule-entry';
import { appImport } from './app-import';
import { bannedExternals } from './banned-externals';
import { deepImport } from './deep-import';
import { eagerImport } from './eager-import';
import { nonBuildableImport } from './non-buildable-import';
import { selfImport } from './self-import';
import { tagConstraint } from './tag-constraint';
import { undeclaredPackage } from './undeclared-package';

/** An import that both a layer and a constraint ban is one thing to fix. */
const bannedByEither: Rule = (context) => {
  const byConstraints = bannedExternals(context);
  const reported = new Set(byConstraints.map(({ chain }) => chain![0]));
  return [...byConstraints, ...bannedPackage(context).filter(({ chain }) => !reported.has(chain![0]))];
};

export const boundaryRules: RuleEntry[] = [
  [tagConstraint, 'tag-constraint'],
  [bannedByEither, 'banned-package'],
  [deepImport, 'deep-import'],
  [appImport, 'app-import'],
  [nonBuildableImport, 'non-buildable-import'],
  [eagerImport, 'eager-import'],
  [undeclaredPackage, 'undeclared-package'],
  [selfImport, 'self-import'],
];
