import { listOf, ownerAt, type Rule, sortedUnique, type UnreadFederation, type Violation } from '@nx-strata/model';

const USES = '"uses": ["remote/Module"]';
const EXPOSES = '"exposes": { "./Module": "src/module.ts" }';

/** For each part: what could not be read, what goes unchecked, and the keys that state it in strata.json. */
const WORDS: Record<Exclude<UnreadFederation['part'], 'project'>, [what: string, loss: string, keys: string]> = {
  options: ['federation options', 'Its exposes and remotes are not checked', `"name": "…", ${EXPOSES}, ${USES}`],
  name: ['name', 'Uses of it are found only under the name of its project', '"name": "…"'],
  exposes: ['exposes', 'Uses of its modules are not all checked', EXPOSES],
  remotes: ['remotes', 'Uses under an alias may be missed', USES],
  remote: ['remote', 'A cycle through this call would go unnoticed', USES],
  file: ['loader calls', 'A cycle through this file would go unnoticed', USES],
  module: ['module', 'The link to the remote counts, but the module is not checked against its exposes', USES],
};

/** Configs and loader calls that only running them would tell. */
export const federationUnknown: Rule = ({ graph, config }) =>
  (graph.federation.unread ?? []).map(({ kind, part, callee, consumers, file, line, column, length }): Violation => {
    const names = consumers.map(({ project }) => project.name);
    const common = {
      rule: 'federation-unknown',
      ...{ kind, file, line, column, length },
      projects: sortedUnique([...names, ...ownerAt(graph, file)]),
      subject: callee ?? part,
    } as const;
    if (part === 'project') {
      const details = ['Give its folder a project.json, or list it among the workspaces of the root package.json.'];
      return { ...common, message: 'This federation config is in no project, so it is not checked', details };
    }
    const [what, loss, keys] = WORDS[part];
    const message = callee
      ? `The ${what} that this call loads through ${callee} is not known until it runs`
      : `The ${what} of ${listOf(names)} cannot be read without running ${kind === 'config' ? 'the config' : 'this file'}`;
    const entries = names.slice(0, 3).map((name) => `{ "project": ${JSON.stringify(name)}, ${keys} }`);
    const outside = keys === USES ? ' An empty list says that it loads nothing in this workspace.' : '';
    const details = [`${loss}. State it in ${config.file}: "microfrontends": [${entries.join(', ')}].${outside}`];
    return { ...common, message, details };
  });
