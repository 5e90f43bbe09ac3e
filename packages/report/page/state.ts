import { type Child, h } from './dom';

const KEYS = [
  'view',
  'stack',
  'node',
  'from',
  'to',
  'find',
  'open',
  'q',
  'rule',
  'severity',
  'project',
  'finding',
] as const;

/** All that the reader has chosen. It lives in the URL's fragment, so a link shows what its sender saw. */
export type State = Partial<Record<(typeof KEYS)[number], string>>;

/** A view, which is told of each change while it is shown. */
export interface Screen {
  element: HTMLElement;
  update(state: State): void;
}

export const NOTHING_SELECTED: State = { node: undefined, from: undefined, to: undefined };
export const NO_FILTERS: State = { q: undefined, rule: undefined, severity: undefined, project: undefined };

export function currentState(): State {
  const parameters = new URLSearchParams(location.hash.slice(1));
  return Object.fromEntries(KEYS.map((key) => [key, parameters.get(key) ?? undefined]));
}

export function hrefFor(change: State): string {
  const state = { ...currentState(), ...change };
  return `#${new URLSearchParams(KEYS.flatMap((key) => (state[key] ? [[key, state[key]]] : [])))}`;
}

/** `replace` is for typing and arrow keys, which should not fill the history. */
export function go(change: State, replace = false): void {
  history[replace ? 'replaceState' : 'pushState'](null, '', hrefFor(change));
  dispatchEvent(new Event('hashchange'));
}

/** A real link, whose address takes in whatever else has changed by the time that it is used. */
export function link(
  change: State,
  attributes: Record<string, string | undefined>,
  ...children: Child[]
): HTMLAnchorElement {
  const refresh = (): void => anchor.setAttribute('href', hrefFor(change));
  const anchor = h(
    'a',
    { ...attributes, href: hrefFor(change), focus: refresh, pointerenter: refresh, click: refresh },
    children,
  );
  return anchor;
}
