// Apps hide the loader behind wrappers and services. A call that names a remote and one of its exposes is a use too.
import { entriesOf, textsOf, type Value, type ValueOf } from '@nx-strata/source';
import type { Request } from './loaders';

/** Calls that take names for other ends: logs, analytics, translations, routes, tests and collections. */
const ORDINARY =
  /^(?:\$?t|i18n\w*|translate\w*|instant|log\w*|warn|error|info|debug|trace|assert\w*|\w*Error|track\w*|report\w*|capture\w*|record\w*|gtag|measure|mark|emit|dispatch\w*|publish|subscribe|on|off|\w*EventListener|postMessage|navigate\w*|redirect\w*|push\w*|replace\w*|(?:Nav)?Link|Route|Navigate|includes|indexOf|has|add|delete|set[A-Z]\w*|set|concat|join|resolve|split|startsWith|endsWith|to[A-Z]\w*|describe|it|test|expect|\w*[mM]ock\w*|clsx|cn|classNames|createAction|fetch|URL|preloadRemote|registerRemotes|useState|useTranslation|hasPermission|can)$/;
const LOADS = /load|remote|import|lazy|federat|mount|mfe|micro/i;

export function isOrdinary({ name, callee }: ValueOf<'call'>): boolean {
  return (
    ORDINARY.test(name) || (callee.type === 'external' && /^(?:console|JSON|Math|Object)$/.test(callee.path[0] ?? ''))
  );
}

/** What a call would load if it were a loader. */
export function lookalikeRequests(call: ValueOf<'call'>): Request[] {
  if (isOrdinary(call)) return [];
  const literals = (value: Value): string[] => [
    ...textsOf(value),
    ...entriesOf(value).flatMap(([, property]) => textsOf(property.value)),
  ];
  const texts = call.args.flatMap(literals).slice(0, 12);
  const pairs = texts.flatMap((remote, index) =>
    texts.flatMap((module, other) =>
      other === index || !module || module === '.' || module === '/' ? [] : { remote, module },
    ),
  );
  // One string with a slash is more often a route or an action type.
  const ids = LOADS.test(call.name) ? texts.filter((text) => text.includes('/')) : [];
  return [...pairs.filter(({ module }) => !module.startsWith('/')), ...ids.map((id) => ({ id }))];
}
