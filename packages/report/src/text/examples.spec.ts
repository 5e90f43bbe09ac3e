import { checkWorkspace } from '@nx-strata/check';
import { scaffold, workspaceOf } from '@nx-strata/testing';
import { REPORT_FORMATS } from '../formats';

/** Cycles of several sizes. Each crashes if its first file loads first. */
const cycles = Array.from({ length: 14 }, (_, id) => {
  const size = 2 + (id % 4);
  return Array.from({ length: size }, (_, at) => {
    const head = `import { C${(at + 1) % size} as Next } from './f${id}-${(at + 1) % size}';\n`;
    const body = at === 1 ? 'extends Next {}' : '{ a() { return Next; } }';
    return [`f${id}-${at}.ts`, `${head}export class C${at} ${body}\nexport const other${at} = 1;`];
  });
}).flat();

/** Each file of the low layer takes another name from the high one. */
const upward = Array.from({ length: 14 }, (_, id) => [
  [`libs/high/src/v${id}.ts`, `export const v${id} = ${id};`],
  [`libs/low/src/u${id}.ts`, `import { v${id} } from '../../high/src/v${id}';\nexport const u = v${id};`],
]).flat();
const layers = ['low', 'high'].map((name) => ({ name, projects: [name] }));
const cyclesAs = (severity) => ({
  ...Object.fromEntries(cycles),
  'strata.json': { rules: { 'file-cycle': severity, 'load-order-risk': severity } },
});

test.each([
  ['cycles as warnings', cyclesAs('warn')],
  ['cycles as errors', cyclesAs('error')],
  ['broken layers', { ...Object.fromEntries(upward), 'strata.json': { layers } }],
])('advice for the examples alone gives the same text, for %s', (_, files) => {
  const workspace = workspaceOf({ ...scaffold('libs/low libs/high'), ...files });
  const [brief, whole] = ['examples', true].map((advice) => checkWorkspace(workspace, { advice }));
  const text = (report) => REPORT_FORMATS.text(report, workspace, { color: false });
  const advised = ({ findings }) => findings.filter(({ suggestions }) => suggestions.length > 0).length;
  expect(text(brief)).toBe(text(whole));
  expect(text(brief)).toContain('Fix: ');
  expect(advised(brief)).toBeLessThan(advised(whole));
});
