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

test.each(['warn', 'error'])('advice for the examples alone gives the same text, for a cycle as %s', (severity) => {
  const rules = { 'file-cycle': severity, 'load-order-risk': severity };
  const workspace = workspaceOf({ ...scaffold(), ...Object.fromEntries(cycles), 'strata.json': { rules } });
  const [brief, whole] = ['examples', true].map((advice) => checkWorkspace(workspace, { advice }));
  const text = (report) => REPORT_FORMATS.text(report, workspace, { color: false });
  const advised = ({ findings }) => findings.filter(({ suggestions }) => suggestions.length > 0).length;
  expect(text(brief)).toBe(text(whole));
  expect(text(brief)).toContain('Fix: ');
  expect(advised(brief)).toBeLessThan(advised(whole));
});
