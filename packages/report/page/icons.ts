import { svg } from './dom';

/** Drawn, since no font is sure to have them. Each is a path on a grid of 16. */
const PATHS = {
  upward: 'M8 13V3M3.5 7.5 8 3l4.5 4.5',
  isolated: 'M2.5 8h11M5.5 5l-3 3 3 3M10.5 5l3 3-3 3',
  cycle: 'M13 8a5 5 0 1 1-1.7-3.75M12 1.5v3.25H8.75',
  rule: 'M8 3v6.5M8 12.75v.25',
  error: 'M4.5 4.5l7 7M11.5 4.5l-7 7',
  warn: 'M8 2.5 14 13H2zM8 6.75v2.5M8 11.2v.1',
  check: 'M3 8.5 6.5 12 13 4.5',
  microfrontend: 'M8 1.75l5.4 3.1v6.3L8 14.25l-5.4-3.1v-6.3z',
  theme: 'M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2zM8 2v12M8 5h5M8 8h6M8 11h5',
  chevron: 'M6 3.5 10.5 8 6 12.5',
  cut: 'M5.5 10.5 12 2M10.5 10.5 4 2M6 12a2 2 0 1 1-4 0 2 2 0 0 1 4 0zM14 12a2 2 0 1 1-4 0 2 2 0 0 1 4 0z',
  layers: 'M2.5 3.5h5M2.5 8h8M2.5 12.5h11',
};

export type IconName = keyof typeof PATHS;

/** `place` puts it inside a drawing. */
export function icon(name: IconName, place?: { x: number; y: number; size: number }): SVGSVGElement {
  const { x, y, size = 14 } = place ?? {};
  const box = { x, y, width: size, height: size, viewBox: '0 0 16 16' };
  return svg('svg', { class: `icon icon-${name}`, 'aria-hidden': true, ...box }, svg('path', { d: PATHS[name] }));
}
