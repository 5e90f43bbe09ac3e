// Small parts that several views show.
import type { PageFinding } from '../src/html/data';
import { type Child, h } from './dom';
import { icon } from './icons';
import { report } from './report';
import { link, NO_FILTERS } from './state';

export function section(title: string, ...children: Child[]): HTMLElement {
  return h('section', { class: 'block' }, h('h3', {}, title), children);
}

/** A path whose file name stands out, and which breaks after a slash. */
export function place(file: string, ...position: (number | undefined)[]): HTMLElement {
  const steps = file.split('/');
  const name = [steps.pop(), ...position.filter(Boolean)].join(':');
  return h(
    'span',
    { class: 'place' },
    steps.map((step) => [`${step}/`, h('wbr')]),
    h('b', {}, name),
  );
}

export function severityBadge(severity: 'error' | 'warn'): HTMLElement {
  const label = severity === 'error' ? 'Error' : 'Warning';
  return h('i', { class: `badge ${severity}`, role: 'img', 'aria-label': label }, icon(severity));
}

/** A finding in a list. Many share a message, so it has the end of its path too. */
export function findingRow({ severity, rule, message, file, line }: PageFinding): Child {
  const where = `${file.split('/').slice(-2).join('/')}:${line}`;
  return [severityBadge(severity), h('span', { class: 'grow' }, message, h('small', {}, `${rule} · ${where}`))];
}

export function findingLink(index: number): HTMLElement {
  const finding = report.findings[index]!;
  return link({ ...NO_FILTERS, view: 'findings', finding: finding.id }, { class: 'row' }, findingRow(finding));
}

export function allClear(): HTMLElement {
  const { baselined } = report.summary;
  return h(
    'div',
    { class: 'clear' },
    h('i', { class: 'badge good' }, icon('check')),
    h('h2', {}, baselined ? 'No new problems' : 'No problems'),
    h('p', {}, baselined ? 'Every finding is in the baseline.' : 'None of these rules found anything to report.'),
    h(
      'ul',
      { class: 'tags' },
      Object.entries(report.rules).map(([rule, summary]) => h('li', { title: summary }, icon('check'), rule)),
    ),
  );
}
