import type { PageFinding } from '../../src/html/data';
import { type Child, fill, h, paged } from '../dom';
import { allClear, findingRow } from '../pieces';
import { count, report } from '../report';
import { go, link, NO_FILTERS, type Screen, type State } from '../state';
import { detailOf } from './detail';

const PAGE = 100;

const FILTERS = {
  rule: { all: 'All rules', of: ({ rule }: PageFinding) => [rule] },
  severity: { all: 'All severities', of: ({ severity }: PageFinding) => [severity] },
  project: { all: 'All projects', of: ({ projects }: PageFinding) => projects },
};

type FilterName = keyof typeof FILTERS;

const NAMES = Object.keys(FILTERS) as FilterName[];

/** The list of findings, beside the selected one in full. */
export function findingsScreen(): Screen {
  if (report.findings.length === 0) return { element: h('div', { class: 'centred' }, allClear()), update() {} };

  const search = h('input', {
    type: 'search',
    placeholder: 'Search messages, files and projects',
    'aria-label': 'Search findings',
    input: () => go({ q: search.value, finding: undefined }, true),
  });
  const selects = NAMES.map(selectFor);
  const status = h('p', { class: 'muted', role: 'status' });
  const list = h('div', { class: 'results', keydown });
  const detail = h('article', { class: 'detail', 'aria-label': 'The selected finding', tabindex: 0 });
  let [filtered, matching]: [string, PageFinding[]] = ['', []];
  let selected: PageFinding | undefined;

  function keydown(event: KeyboardEvent): void {
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    const next = step !== 0 && selected && matching[matching.indexOf(selected) + step];
    if (!next) return;
    event.preventDefault();
    go({ finding: next.id }, true);
    rowOf(next)?.focus();
  }

  function rowOf({ id }: PageFinding): HTMLElement | null {
    return list.querySelector(`[data-id="${id}"]`);
  }

  function update(state: State): void {
    if (search.value !== (state.q ?? '')) search.value = state.q ?? '';
    NAMES.forEach((name, index) => choose(selects[index]!, state[name] ?? ''));
    const key = JSON.stringify([state.q, ...NAMES.map((name) => state[name])]);
    const isNewList = key !== filtered;
    if (isNewList) [filtered, matching] = [key, report.findings.filter(matcher(state))];
    const next = matching.find(({ id }) => id === state.finding) ?? matching[0];
    if (isNewList || (next && !rowOf(next))) {
      const reach = next ? matching.indexOf(next) + 1 : 0;
      fill(list, paged(matching, Math.max(1, Math.ceil(reach / PAGE)) * PAGE, rowFor));
      const total = count(report.findings.length, 'finding');
      const isFiltered = matching.length < report.findings.length;
      fill(status, isFiltered ? [`${matching.length} of ${total} `, link(NO_FILTERS, {}, 'Show all')] : total);
    }
    for (const row of list.querySelectorAll<HTMLElement>('[data-id]')) {
      const isCurrent = row.dataset['id'] === next?.id;
      row.ariaCurrent = isCurrent ? 'true' : null;
      row.tabIndex = isCurrent ? 0 : -1;
      if (isCurrent) row.scrollIntoView({ block: 'nearest' });
    }
    if (next && next === selected) return;
    selected = next;
    fill(detail, h('div', {}, next ? detailOf(next) : h('p', { class: 'note' }, 'No finding matches these filters.')));
    detail.scrollTop = 0;
  }

  const filters = h('div', { class: 'filters', role: 'search' }, search, selects, status);
  return { element: h('div', { class: 'findings' }, h('section', { class: 'index' }, filters, list), detail), update };
}

function selectFor(name: FilterName): HTMLSelectElement {
  const counts = new Map<string, number>();
  for (const value of report.findings.flatMap(FILTERS[name].of)) counts.set(value, (counts.get(value) ?? 0) + 1);
  const select = h(
    'select',
    { 'aria-label': `Filter by ${name}`, change: () => go({ [name]: select.value, finding: undefined }) },
    h('option', { value: '' }, FILTERS[name].all),
    [...counts.keys()].sort().map((value) => h('option', { value }, `${value} (${counts.get(value)})`)),
  );
  return select;
}

/** A link from an earlier report may name a rule or a project that has no findings now. */
function choose(select: HTMLSelectElement, value: string): void {
  if (![...select.options].some((option) => option.value === value))
    select.append(h('option', { value }, `${value} (0)`));
  select.value = value;
}

function matcher(state: State): (finding: PageFinding) => boolean {
  const words = state.q?.toLowerCase().split(/\s+/).filter(Boolean) ?? [];
  return (finding) => {
    if (NAMES.some((name) => state[name] && !FILTERS[name].of(finding).some((value) => value === state[name])))
      return false;
    const { rule, kind, message, file, projects, members = [], path } = finding;
    const targets = path.flatMap((hop) => (typeof hop === 'number' ? [] : [hop.target, hop.specifier]));
    const text =
      words.length > 0 ? [rule, kind, message, file, projects, members, targets].join(' ').toLowerCase() : '';
    return words.every((word) => text.includes(word));
  };
}

function rowFor(finding: PageFinding): Child {
  return link({ finding: finding.id }, { class: 'row', 'data-id': finding.id, tabindex: '-1' }, findingRow(finding));
}
