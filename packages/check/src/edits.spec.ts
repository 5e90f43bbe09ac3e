import { scaffold, tempWorkspace, writeFiles } from '@nx-strata/testing';
import fc from 'fast-check';
import { judge } from './judge';
import { withWorkspace } from './open-workspace';

/** Each file as lines, with a crash at load, a cycle through a barrel, an upward import and an excused one. */
const FILES = {
  'libs/low/src/index.ts': [
    "export * from './shape';",
    "export { Circle, unit } from './circle';",
    "export { other } from './plain';",
  ],
  'libs/low/src/shape.ts': [
    "import { Circle } from './circle';",
    "import { plain } from './plain';",
    'export class Shape { a() { return [Circle, plain]; } }',
  ],
  'libs/low/src/circle.ts': [
    "import { Shape } from '.';",
    'export class Circle extends Shape {}',
    'export const unit = 1;',
  ],
  'libs/low/src/plain.ts': [
    "import type { Shape } from './shape';",
    'export const plain = 1;',
    'export const other = 2;',
  ],
  'libs/low/src/a.ts': ["import { b } from './b';", 'export const a = 1;', 'export const useB = () => b;'],
  'libs/low/src/b.ts': ["import { a } from './a';", 'export const b = 1;', 'export const early = 1 < 0 ? a : 0;'],
  'libs/low/src/up.ts': ["import '@acme/high';", '// strata-ignore layer -- on its way out', "import '@acme/high';"],
  'libs/high/src/index.ts': [
    "import { unit } from '@acme/low';",
    "import '../../low/src/a';",
    'export const high = unit;',
  ],
};

const EDITS = [
  (lines, at) => lines.toSpliced(at, 0, '// a note'),
  (lines, at) => lines.toSpliced(at, 0, ''),
  (lines, at) => lines.with(at, `  ${lines[at]}`),
  (lines, at) => lines.with(at, lines[at].replace('{ ', '{   ')),
  (lines, at) => lines.with(at, lines[at].replace('return', 'void 0; return')),
  (lines, at) => lines.with(at, lines[at].replace('1 < 0', '1 < 500').replace('= 1;', '= 1000;')),
  (lines, at) =>
    lines.with(
      at,
      lines[at].replace(/import (?:type )?\{/, (old) => (old.length > 8 ? 'import {' : 'import type {')),
    ),
  (lines, at) => [lines[at], ...lines.toSpliced(at, 1)],
  (lines, at) => [...lines.toSpliced(at, 1), lines[at]],
  (lines) => lines.map((line) => line.replace(', unit', '').replace('{ other', '{ unit, other')),
  (lines) => [...lines, "import './b';"],
];

const texts = (files) => Object.fromEntries(Object.entries(files).map(([path, lines]) => [path, lines.join('\n')]));

function workspace() {
  const layers = ['low', 'high'].map((name) => ({ name, projects: [`tag:${name}`] }));
  return tempWorkspace({ ...scaffold('libs/low[low] libs/high[high]'), 'strata.json': { layers }, ...texts(FILES) });
}

function run(root, cache = true, options = {}) {
  return withWorkspace({ root, cache }, (opened) => {
    let computed = false;
    const report = opened.remember('test', () => ((computed = true), judge(opened, options).report));
    return { report: JSON.stringify(report), computed };
  });
}

test('after any series of edits, the cached report is the cold one', () => {
  const edit = fc.tuple(fc.constantFrom(...Object.keys(FILES)), fc.constantFrom(...EDITS), fc.nat(9));
  const outcomes = { kept: 0, changed: 0 };
  fc.assert(
    fc.property(fc.array(edit, { minLength: 6, maxLength: 6 }), (edits) => {
      const [root, files] = [workspace(), { ...FILES }];
      let last = run(root);
      for (const [path, change, at] of edits) {
        files[path] = change(files[path], at % files[path].length);
        writeFiles(root, texts({ [path]: files[path] }));
        const cached = run(root);
        expect(cached.report).toBe(run(root, false).report);
        outcomes.kept += Number(!cached.computed);
        outcomes.changed += Number(cached.report !== last.report);
        last = cached;
      }
    }),
    { seed: 6, numRuns: 40 },
  );
  expect(Math.min(outcomes.kept, outcomes.changed)).toBeGreaterThan(40);
});

test('moving code keeps the report, even in a cycle, unless a finding points into that file', () => {
  const ring = (at) =>
    `// ${at}\nimport { c${(at + 1) % 2} } from './f${(at + 1) % 2}';\nexport const c${at} = () => c${(at + 1) % 2};`;
  const third = "// 2\nimport { c0 } from './f0';\nexport class C { a() { return c0; } }";
  const files = { 'f0.ts': `${ring(0)}\nimport './f2';`, 'f1.ts': ring(1), 'f2.ts': third };
  const root = tempWorkspace({ ...scaffold(), ...files });
  const judged = () => run(root, true, { advice: false }).computed;
  expect(judged()).toBe(true);
  writeFiles(root, { 'f2.ts': `\n\n${third.replace('return', 'void 0; return')}` });
  expect(judged()).toBe(false);
  writeFiles(root, { 'f0.ts': `\n${files['f0.ts']}` });
  expect(judged()).toBe(true);
});
