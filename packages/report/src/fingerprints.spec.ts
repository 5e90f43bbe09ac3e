import type { Finding } from '@nx-strata/model';
import { checked, FAULTY } from '../tests/samples';
import { fingerprints } from './fingerprints';
import { sourceLines } from './source-lines';

function printsOf(files, change = (finding: Finding) => finding) {
  const { report, workspace } = checked(files);
  const prints = fingerprints(report.findings.map(change), sourceLines(workspace));
  return report.findings.map(({ rule }, index) => `${rule} ${prints[index]}`).sort();
}

describe('fingerprints', () => {
  it('never change, since services store them', () => {
    expect(printsOf(FAULTY)).toMatchInlineSnapshot(`
     [
       "layer 8155d366ac5b5f3abfbd67e20a14141a",
       "project-cycle 949b36715dbcfc9e8c4cfb7bbfbef252",
       "unresolved 5d13eca10d3a4c8a8715078a8c807d98",
     ]
    `);
  });

  it('survive moved lines, reformatting, other messages and other severities', () => {
    const edited = Object.entries(FAULTY).map(([path, content]) => [
      path,
      path.endsWith('.ts')
        ? `\n\n// Moved.\n${String(content).replaceAll("'", '"').replaceAll('{ ', '{\n  ')}`
        : content,
    ]);
    const reworded = (finding: Finding): Finding => ({ ...finding, message: 'Other words', severity: 'warn' });
    expect(printsOf(Object.fromEntries(edited), reworded)).toEqual(printsOf(FAULTY));
  });

  it('stay with a cycle when it is reported at another import', () => {
    const earlier = { ...FAULTY, 'libs/orders/src/a.ts': "import '@acme/users';\n" };
    const placeIn = (files) => checked(files).report.findings.find(({ rule }) => rule === 'project-cycle').file;
    expect(placeIn(earlier)).not.toBe(placeIn(FAULTY));
    expect(printsOf(earlier)).toEqual(printsOf(FAULTY));
  });

  it('tell apart findings that are alike, and keep the first when a second appears', () => {
    const twice = { ...FAULTY, 'libs/money/src/index.ts': `${FAULTY['libs/money/src/index.ts']}import '@acme/tax';\n` };
    expect(new Set(printsOf(twice)).size).toBe(4);
    expect(printsOf(twice)).toEqual(expect.arrayContaining(printsOf(FAULTY)));
  });

  it('follow an early read by what it reads, whichever entry reaches it', () => {
    const read = {
      rule: 'load-order',
      kind: 'throws',
      file: 'a.ts',
      line: 1,
      column: 17,
      length: 4,
      path: [],
    } as never;
    const moved = {
      ...(read as Finding),
      line: 2,
      column: 24,
      path: [{ file: 'b.ts', line: 1, target: 'a.ts', kind: 'runtime' }],
    };
    const before = fingerprints([read], () => ['class A extends Base {}']);
    expect(fingerprints([moved], () => ['', 'export class A extends Base { x = 1 }'])).toEqual(before);
    expect(fingerprints([read], () => ['class A extends Root {}'])).not.toEqual(before);
  });
});
