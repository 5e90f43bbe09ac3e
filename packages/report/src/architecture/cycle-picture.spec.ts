import type { Suggestion } from '@nx-strata/model';
import { checked, FAULTY } from '../../tests/samples';
import { cyclePictures } from './cycle-picture';
import { edgeLabel, type Picture } from './picture';

const linesOf = ({ nodes, edges }: Picture) =>
  edges.map((edge) => `${nodes[edge.from].name} > ${nodes[edge.to].name} ${edgeLabel(edge)}`.trim());

function picturesOf(files, rule: string, fix?: Suggestion[]) {
  const { workspace, report } = checked(files);
  return cyclePictures(workspace)(
    report.findings.find((finding) => finding.rule === rule),
    fix,
  );
}

const extraction = (usedBy: string[], ...cuts: [file: string, line: number, target: string][]): Suggestion => ({
  kind: 'extract-library',
  message: '',
  cuts: cuts.map(([file, line, target]) => ({ file, line, target, kind: 'runtime' })),
  library: { name: 'shared', directory: 'libs/shared', tags: [], usedBy, uses: [] },
});

describe('cycle pictures', () => {
  it('keep an edge after a fix that cuts only some of its imports', () => {
    const fix = extraction(['orders'], ['libs/orders/src/total.ts', 1, 'libs/users/src/index.ts']);
    const { before, after } = picturesOf(FAULTY, 'project-cycle', [fix]);
    expect(linesOf(before)).toEqual(['orders > users cut, 1 of 2 imports', 'users > orders']);
    expect(linesOf(after)).toEqual(['orders > users', 'users > orders', 'orders > shared']);
  });

  it('draw an upward import only with a library that ends it', () => {
    const fix = extraction(['money', 'tax', 'shop'], ['libs/money/src/index.ts', 2, 'libs/tax/src/index.ts']);
    expect(linesOf(picturesOf(FAULTY, 'layer', [fix]).after)).toEqual(['money > shared', 'tax > shared']);
    expect(picturesOf(FAULTY, 'layer')).toBeUndefined();
  });

  it('name files by as little as tells them apart, and leave out weaker edges', () => {
    const files = {
      'src/a/index.ts': "import './util';",
      'src/a/util.ts': "import '../b/util';\nimport type {} from '.';",
      'src/b/util.ts': "import '../a';",
    };
    expect(linesOf(picturesOf(files, 'file-cycle').before)).toEqual([
      'a/index.ts > a/util.ts',
      'a/util.ts > b/util.ts',
      'b/util.ts > a/index.ts',
    ]);
  });

  it('draw the cycle of an early read without the way to it', () => {
    const files = {
      'strata.json': { entries: ['main.ts'] },
      'main.ts': "import './a';",
      'a.ts': "import './b';\nexport class A {}",
      'b.ts': "import { A } from './a';\nexport class B extends A {}",
    };
    expect(linesOf(picturesOf(files, 'load-order').before)).toEqual(['a.ts > b.ts', 'b.ts > a.ts']);
  });
});
