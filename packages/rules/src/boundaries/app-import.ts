import type { Rule } from '@nx-strata/model';
import { importViolation } from '../import-violation';
import { crossingsOf, isLeftToFederation } from './crossings';

/** Imports of applications and e2e projects. A module that a remote exposes is there to be imported. */
export const appImport: Rule = (context) =>
  crossingsOf(context.graph).flatMap(({ edge, from, to }) =>
    to.type === 'library' || edge.federated || isLeftToFederation(context, edge)
      ? []
      : importViolation(context, 'app-import', [edge], {
          kind: to.type,
          message: `${from.name} imports ${to.name}, which is an ${to.type === 'e2e' ? 'e2e project' : 'application'}`,
          details: [`Move what ${from.name} needs out of ${to.name} and into a library.`],
        }),
  );
