import type { Frame, PageFinding, PageHop } from '../../src/html/data';
import { type Child, classes, h } from '../dom';
import { place, section } from '../pieces';
import { count } from '../report';

export function codeFrame({ firstLine, lines, mark: [start, end] }: Frame, own: number): HTMLElement {
  const rows = lines.map((text, index) => {
    const isOwn = firstLine + index === own;
    const code = isOwn ? [text.slice(0, start), h('mark', {}, text.slice(start, end) || ' '), text.slice(end)] : text;
    return h('div', { class: classes(isOwn && 'own') }, h('i', {}, String(firstLine + index)), h('code', {}, code));
  });
  return h('div', { class: 'frame', tabindex: 0, role: 'group', 'aria-label': 'Source' }, rows);
}

/** The chain, the cycle or the order of loading, a step per import. */
export function chainOf({ chainTitle, path, rule, severity }: PageFinding): Child {
  const isLoading = rule.startsWith('load-order');
  const last = path.at(-1);
  if (!chainTitle || typeof last !== 'object') return undefined;
  let position = 1;
  const item = (style: string | undefined, ...children: Child[]): HTMLElement =>
    h('li', { class: style }, h('i', {}, String(position++)), h('div', {}, children));
  const step = (hop: PageHop | number): Child => {
    if (typeof hop === 'number') {
      position += hop;
      return h('li', { class: 'gap' }, h('i', {}, '⋮'), h('div', {}, count(hop, 'more step')));
    }
    const { file, line, code, kind, from, to, note } = hop;
    const tone = isLoading && hop === last ? severity : undefined;
    const remarks = [from && to && `${from} → ${to}`, note ?? (kind !== 'runtime' && kind), tone && 'too early'];
    const tags = remarks.map((remark) => remark && h('span', { class: classes('tag', tone) }, remark));
    return item(tone, place(file, line), tags, code && h('code', {}, code));
  };
  // The order of loading ends with the read, whose target is not loaded by it.
  return section(
    chainTitle,
    h('ol', { class: 'steps' }, path.map(step), !isLoading && item(undefined, place(last.target))),
  );
}
