// The page is built only through these, and they never parse markup: so a name or a line of code stays text.
export type Child = Node | string | false | undefined | Child[];

type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => void)>;

export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

/** A function among the attributes listens for the event of that name. */
function filled<Target extends Element>(element: Target, attributes: Attributes, children: Child[]): Target {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value as EventListener);
    else if (value !== undefined && value !== false) element.setAttribute(name, String(value));
  }
  append(element, children);
  return element;
}

function append(parent: Element, child: Child): void {
  if (Array.isArray(child)) for (const each of child) append(parent, each);
  else if (child) parent.append(child);
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren();
  append(parent, children);
}

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(' ');
}

/** The first items of a long list, and a button that brings more. */
export function paged<Item>(items: Item[], size: number, render: (item: Item) => Child, name = ''): HTMLElement {
  const list = h('ul', { class: classes('list', name) });
  const more = h('li', { class: 'more' });
  const show = (from: number): void => {
    more.remove();
    const rows = items.slice(from, from + size).map((item) => h('li', {}, render(item)));
    append(list, rows);
    if (from > 0) rows[0]?.querySelector<HTMLElement>('a, button')?.focus();
    const left = items.length - from - size;
    if (left <= 0) return;
    fill(more, h('button', { class: 'link', click: () => show(from + size) }, `Show more (${left} left)`));
    list.append(more);
  };
  show(0);
  return list;
}

const ruler = document.createElement('canvas').getContext('2d')!;

const { fontFamily } = getComputedStyle(document.body);

export function textWidth(text: string, size: number, weight = 500): number {
  ruler.font = `${weight} ${size}px ${fontFamily}`;
  return Math.ceil(ruler.measureText(text).width);
}
