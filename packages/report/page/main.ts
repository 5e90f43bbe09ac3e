import { fill, h } from './dom';
import { findingsScreen } from './findings/screen';
import { icon } from './icons';
import { matrixScreen } from './matrix/screen';
import { overviewScreen } from './overview/screen';
import { count, report } from './report';
import { currentState, link, NO_FILTERS, type Screen } from './state';

const TABS = { overview: 'Overview', matrix: 'Matrix', findings: 'Findings' };

function verdict(): HTMLElement {
  const { errors, warnings, baselined } = report.summary;
  const pill = (severity: 'error' | 'warn', text: string): HTMLElement =>
    link(
      { ...NO_FILTERS, view: 'findings', severity, finding: undefined },
      { class: `pill ${severity}` },
      icon(severity),
      text,
    );
  return h(
    'div',
    { class: 'verdict' },
    errors > 0 && pill('error', count(errors, 'error')),
    warnings > 0 && pill('warn', count(warnings, 'warning')),
    errors + warnings === 0 && h('span', { class: 'pill good' }, icon('check'), 'No problems'),
    !!baselined && h('span', { class: 'pill excused' }, `${baselined.toLocaleString('en')} baselined`),
  );
}

function switchTheme(): void {
  const { dataset } = document.documentElement;
  const isDark = dataset['theme'] ? dataset['theme'] === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
  dataset['theme'] = isDark ? 'light' : 'dark';
}

const { projects, files, imports } = report.summary;
const tabs = Object.entries(TABS).map(([view, title]) => link({ view, open: undefined }, { 'data-view': view }, title));
const main = h('main');
fill(
  document.getElementById('app')!,
  h(
    'header',
    { class: 'top' },
    h('span', { class: 'logo', title: 'nx-strata' }, icon('layers')),
    h(
      'div',
      { class: 'title' },
      h('h1', {}, report.name),
      h('p', {}, [count(projects, 'project'), count(files, 'file'), count(imports, 'import')].join(' · ')),
    ),
    h('nav', { 'aria-label': 'Views' }, tabs),
    verdict(),
    h('button', { class: 'round', 'aria-label': 'Switch between light and dark', click: switchTheme }, icon('theme')),
  ),
  main,
);

let shown: { key: string; screen: Screen } | undefined;

function render(): void {
  const state = currentState();
  const name = Object.keys(TABS).find((tab) => tab === state.view) ?? 'overview';
  const view = report.views.find((each) => each.name === state.stack) ?? report.views[0]!;
  const key = `${name} ${view.name}`;
  if (shown?.key !== key) {
    const hadFocus = main.contains(document.activeElement);
    const screen =
      name === 'findings' ? findingsScreen() : name === 'matrix' ? matrixScreen(view) : overviewScreen(view);
    shown = { key, screen };
    fill(main, screen.element);
    for (const tab of tabs) tab.ariaCurrent = tab.dataset['view'] === name ? 'page' : null;
    // What had the focus is gone. The tab is where the new view starts.
    if (hadFocus) tabs.find((tab) => tab.ariaCurrent)!.focus();
  }
  shown.screen.update(state);
}

addEventListener('hashchange', render);
addEventListener('resize', render);
addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target instanceof HTMLInputElement) return;
  event.preventDefault();
  main.querySelector('input')?.focus();
});
render();
