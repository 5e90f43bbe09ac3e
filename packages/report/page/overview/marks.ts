import { isProjectCycle } from '../../src/architecture/picture';
import type { View } from '../../src/html/data';
import { type Child, classes, h, textWidth } from '../dom';
import { icon } from '../icons';
import { count, report, toneOf } from '../report';
import { selectNode } from '../selection';
import { currentState, go, NOTHING_SELECTED } from '../state';
import { faultLegend } from '../workbench';
import type { BandArea, Layout } from './layout';

const CHIPS = { graph: { font: 13.5, pad: 28, least: 84 }, tiles: { font: 12, pad: 16, least: 0 } };
const MAX_WIDTH = 340;

/** A cycle belongs to all its members, so it is a sign on each. The count is of errors, or else of warnings. */
function split(findings: number[]): { cycles: number[]; others: number[] } {
  const isCycle = (index: number): boolean => isProjectCycle(report.findings[index]!);
  const others = findings.filter((index) => !isCycle(index));
  const errors = others.filter((index) => report.findings[index]!.severity === 'error');
  return { cycles: findings.filter(isCycle), others: errors.length > 0 ? errors : others };
}

export function chipWidths({ nodes }: View, labels: string[], style: Layout['style']): number[] {
  const { font, pad, least } = CHIPS[style];
  return nodes.map(({ microfrontend, findings }, node) => {
    const { cycles, others } = split(findings);
    const badge = others.length > 0 ? 14 + 7 * String(others.length).length : 0;
    const marks = (microfrontend ? 18 : 0) + (cycles.length > 0 ? 18 : 0) + badge;
    return Math.max(least, Math.min(MAX_WIDTH, textWidth(labels[node]!, font) + pad + marks));
  });
}

export function chipFor(view: View, node: number, label: string): HTMLButtonElement {
  const { id, project, microfrontend, findings, band } = view.nodes[node]!;
  const { cycles, others } = split(findings);
  const spoken = [
    id,
    view.bands[band]!.name,
    microfrontend && 'microfrontend',
    findings.length > 0 && count(findings.length, 'finding'),
  ];
  return h(
    'button',
    {
      class: classes('chip', microfrontend && 'microfrontend', !project && 'loose'),
      title: id,
      'aria-label': spoken.filter(Boolean).join(', '),
      click: () => go(currentState().node === id ? NOTHING_SELECTED : selectNode(view, node)),
    },
    microfrontend && icon('microfrontend'),
    h('span', {}, label),
    cycles.length > 0 && h('i', { class: `member ${toneOf(cycles)}` }, icon('cycle')),
    others.length > 0 && h('i', { class: `count ${toneOf(others)}` }, String(others.length)),
  );
}

export function bandFor(view: View, index: number, { top, height }: BandArea): HTMLElement {
  const { name, declared, isolated, reason } = view.bands[index]!;
  const size = count(view.nodes.filter(({ band }) => band === index).length, 'project');
  const band = h(
    'div',
    { class: classes('band', view.layered && !declared && 'undeclared'), click: () => go(NOTHING_SELECTED) },
    h('div', { title: reason ?? name }, h('h2', {}, name), h('small', {}, isolated ? `${size}, isolated` : size)),
  );
  band.style.cssText = `top:${top}px;height:${height}px;--place:${index / Math.max(1, view.bands.length - 1)}`;
  return band;
}

export function legendOf(view: View, prefix: string): Child {
  return [
    h('span', {}, h('i', { class: 'stroke' }), 'imports'),
    view.edges.some(({ kind, federated }) => kind !== 'runtime' || federated) &&
      h('span', {}, h('i', { class: 'stroke weak' }), 'lazy, type or other'),
    faultLegend(view),
    view.nodes.some(({ findings }) => split(findings).cycles.length > 0) &&
      h('span', {}, h('i', { class: 'member error' }, icon('cycle')), 'in a cycle'),
    view.nodes.some(({ findings }) => split(findings).others.length > 0) &&
      h('span', {}, h('i', { class: 'count error' }, 'n'), 'findings'),
    view.nodes.some(({ microfrontend }) => microfrontend) && h('span', {}, icon('microfrontend'), 'microfrontend'),
    prefix && h('span', {}, `Names leave out ${prefix}`),
  ];
}
