import { exposeOf } from '@nx-strata/federation';
import {
  didYouMean,
  joinPath,
  listOf,
  type Microfrontend,
  ownerAt,
  type Rule,
  sortedUnique,
  type Violation,
} from '@nx-strata/model';
import { importViolation } from '../import-violation';
import { projectsOf, projectsOn } from './links';

/** Uses of a module that the remote does not expose, and exposes that lead to no file. */
export const federationExpose: Rule = (context) => {
  const { graph } = context;
  const { microfrontends, uses = [] } = graph.federation;
  const lacks = (provider: Microfrontend | undefined, key: string | undefined): provider is Microfrontend =>
    Boolean(provider?.exposesKnown && key && !exposeOf(provider, key));

  const used = uses.flatMap(({ edge, provider, key, consumers }) => {
    // A test may ask for a missing module to see the failure handled.
    if (!lacks(provider, key) || (edge.from.test && edge.form === 'loader')) return [];
    const projects = sortedUnique([
      ...projectsOn([edge]),
      ...[provider, ...consumers].flatMap((one) => projectsOf(graph, one)),
    ]);
    return importViolation(context, 'federation-expose', [edge], { ...notExposed(provider, key!), projects });
  });
  const stated = microfrontends.flatMap((one) =>
    one.statedUses.flatMap(({ provider, key, at, request }): Violation[] => {
      if (!lacks(provider, key)) return [];
      const projects = sortedUnique([one.project.name, ...projectsOf(graph, provider)]);
      const subject = `${one.project.name} ${request}`;
      return [{ rule: 'federation-expose', ...notExposed(provider, key!), ...at, projects, subject }];
    }),
  );
  const lost = microfrontends.flatMap((one) =>
    one.exposes
      .filter(({ missing }) => missing)
      .map(({ key, missing, at: { file, line, column } }): Violation => ({
        rule: 'federation-expose',
        kind: 'no-file',
        message: `${one.project.name} exposes "${key}" as ${missing}, but there is no such file`,
        details: [`The build of ${one.project.name} fails. Correct the path, or remove the entry.`],
        ...{ file, line, column },
        // The file may have been moved or deleted in a library.
        projects: sortedUnique([
          ...projectsOf(graph, one),
          ...ownerAt(graph, joinPath('.', missing!)),
          ...ownerAt(graph, joinPath(one.project.root, missing!)),
        ]),
        subject: `${one.project.name} ${key}`,
      })),
  );
  return [...used, ...stated, ...lost];
};

function notExposed(
  { project, exposes, configFile }: Microfrontend,
  key: string,
): Pick<Violation, 'kind' | 'message' | 'details'> {
  const keys = sortedUnique(exposes.map((expose) => expose.key));
  const offered =
    keys.length > 0
      ? listOf(
          keys.map((one) => `"${one}"`),
          8,
        )
      : 'nothing';
  return {
    kind: 'not-exposed',
    message: `${project.name} does not expose "${key}"`,
    details: [`Loading it fails in the browser. ${configFile} exposes ${offered}.${didYouMean(key, keys)}`],
  };
}
