import type { Fault, View } from '../src/html/data';
import { type Child, fill, h } from './dom';
import { icon } from './icons';
import { panelFor } from './panel';
import { FAULT_WORDS, report, toneOf } from './report';
import { selectionOf } from './selection';
import { go, NOTHING_SELECTED, type Screen, type State } from './state';

/** What the overview and the matrix share: a toolbar, the drawing, its legend, and a panel about what is selected. */
export function workbench(view: View, tools: Child, drawing: HTMLElement, legend: Child): Screen {
  const find = h('input', {
    type: 'search',
    placeholder: 'Find a project',
    'aria-label': 'Find a project',
    input: () => go({ find: find.value }, true),
  });
  const stacks = h(
    'select',
    { 'aria-label': 'Stack', change: () => go({ ...NOTHING_SELECTED, stack: stacks.value, open: undefined }) },
    report.views.map(({ name }) => h('option', { value: name, selected: name === view.name }, name)),
  );
  const panel = h('aside', { class: 'panel', 'aria-label': 'Details', tabindex: -1 });
  const keydown = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    if (panel.contains(document.activeElement)) drawing.querySelector<HTMLElement>('[tabindex="0"]')?.focus();
    go(NOTHING_SELECTED);
  };
  const toolbar = h('div', { class: 'toolbar' }, find, report.views.length > 1 && stacks, tools);
  const stage = h('section', { class: 'stage' }, toolbar, drawing, h('footer', { class: 'legend' }, legend));
  let selected: string | undefined;
  return {
    element: h('div', { class: 'workbench', keydown }, stage, panel),
    update(state: State) {
      if (find.value !== (state.find ?? '')) find.value = state.find ?? '';
      const key = JSON.stringify([state.node, state.from, state.to]);
      if (key === selected) return;
      selected = key;
      const hadFocus = panel.contains(document.activeElement);
      fill(panel, panelFor(view, selectionOf(view, state)));
      panel.scrollTop = 0;
      if (hadFocus) panel.focus();
    },
  };
}

/** Explains only the marks that this view has. */
export function faultLegend({ edges }: View): Child {
  const faults = (['upward', 'isolated', 'cycle', 'rule'] as const).filter((name) =>
    edges.some(({ fault }) => fault === name),
  );
  const words = {
    ...FAULT_WORDS,
    upward: 'upward import',
    isolated: 'between isolated projects',
    cycle: 'closes a cycle',
  };
  const toneFor = (name: Fault): string =>
    toneOf(edges.flatMap(({ fault, findings }) => (fault === name ? findings : [])));
  return [
    faults.map((fault) => h('span', {}, h('i', { class: `badge ${toneFor(fault)}` }, icon(fault)), words[fault])),
    edges.some(({ fault, findings }) => fault && findings.length === 0) &&
      h('span', {}, h('i', { class: 'badge excused' }), 'not reported'),
  ];
}
