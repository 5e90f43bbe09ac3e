import type { View } from '../../src/html/data';
import { type Child, classes, h, textWidth } from '../dom';
import { icon } from '../icons';
import { count, toneOf } from '../report';
import { selectNode } from '../selection';
import { currentState, go, NOTHING_SELECTED } from '../state';
import { faultLegend } from '../workbench';
import type { BandArea, Layout } from './layout';

const CHIPS = { graph: { font: 13.5, pad: 28, least: 84 }, tiles: { font: 12, pad: 16, least: 0 } };
const MAX_WIDTH = 340;

export function chipWidths({ nodes }: View, labels: string[], style: Layout['style']): number[] {
  const { font, pad, least } = CHIPS[style];
  return nodes.map(({ microfrontend, findings }, node) => {
    const marks = (microfrontend ? 18 : 0) + (findings.length > 0 ? 14 + 7 * String(findings.length).length : 0);
    return Math.max(least, Math.min(MAX_WIDTH, textWidth(labels[node]!, font) + pad + marks));
  });
}

export function chipFor(view: View, node: number, label: string): HTMLButtonElement {
  const { id, project, microfrontend, findings, band } = view.nodes[node]!;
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
    findings.length > 0 && h('i', { class: `count ${toneOf(findings)}` }, String(findings.length)),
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
      h('span', {}, h('i', { class: 'stroke weak' }), 'lazy, remote, type, test or declared'),
    faultLegend(view),
    view.nodes.some(({ microfrontend }) => microfrontend) && h('span', {}, icon('microfrontend'), 'microfrontend'),
    prefix && h('span', {}, `Names leave out ${prefix}`),
  ];
}
