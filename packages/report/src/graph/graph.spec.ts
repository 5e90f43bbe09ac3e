import { scaffold } from '@nx-strata/testing';
import { checked, FAULTY, manyProjects, ODD, ODD_NAME } from '../../tests/samples';

const faulty = checked(FAULTY);
const edgesIn = (dot: string) =>
  dot.match(/".*" -> ".*?"(?: \[label=".*?")?/g).map((edge) => edge.replace(/"|\[label=/g, ''));

describe('text', () => {
  it('lists each project with its dependencies and their evidence', () => {
    expect(faulty.graph('text', ['orders'])).toBe(
      [
        'orders  libs/orders, 4 files',
        '  → money  1 import, at libs/orders/src/order.ts:1',
        '  → users  2 imports, first at libs/orders/src/order.ts:2\n',
      ].join('\n'),
    );
  });
});

describe('json', () => {
  it('has the projects, files, imports and dependencies', () => {
    const place = { file: 'apps/shop/src/main.ts', column: 1, kind: 'runtime', federated: false };
    expect(JSON.parse(faulty.graph('json', ['shop']))).toMatchObject({
      version: 1,
      projects: [{ name: 'shop', root: 'apps/shop', tags: ['app'], microfrontend: false }],
      files: [{ path: 'apps/shop/src/main.ts', project: 'shop' }],
      imports: [
        { ...place, line: 1, specifier: '@acme/orders', target: 'libs/orders/src/index.ts' },
        { ...place, line: 2, specifier: './gone', target: null },
      ],
      dependencies: [{ from: 'shop', to: 'orders', imports: [{ file: place.file, line: 1 }], declared: [] }],
    });
  });
});

describe('dot', () => {
  it('has a cluster per layer, highest first, and names each fault', () => {
    const dot = faulty.graph('dot');
    expect(dot.match(/(?<=^ {4}label=")\w+/gm)).toEqual(['app', 'domain', 'util']);
    expect(edgesIn(dot)).toEqual([
      'money -> tax upward',
      'orders -> money',
      'orders -> users cycle',
      'shop -> orders',
      'users -> orders cycle',
    ]);
  });

  it('draws the selected projects and what they depend on', () => {
    expect(edgesIn(faulty.graph('dot', ['shop']))).toEqual(['shop -> orders']);
    expect(faulty.graph('dot', ['shop'])).not.toContain('money');
  });

  it('blames the weak edge that closes a cycle, and not the runtime edge', () => {
    const { graph } = checked({
      ...scaffold('libs/a libs/b libs/c'),
      'libs/a/src/index.ts': "import '@acme/b';\n",
      'libs/b/src/index.ts': '',
      'libs/b/src/b.spec.ts': "import '@acme/a';\n",
      'libs/c/project.json': { name: 'c', implicitDependencies: ['a'] },
    });
    expect(edgesIn(graph('dot'))).toEqual(['a -> b', 'b -> a cycle, test', 'c -> a declared']);
  });

  it('calls nothing a cycle that the config allows', () => {
    const allowed = { ...FAULTY, 'strata.json': { rules: { 'project-cycle': 'off' } } };
    expect(edgesIn(checked(allowed).graph('dot'))).toContain('users -> orders');
  });

  it("draws no edge to a root project's tooling", () => {
    const { graph } = checked({
      ...scaffold('libs/a'),
      'project.json': { name: 'root', sourceRoot: 'src' },
      'src/main.ts': "import '@acme/a';\n",
      'jest.preset.js': '',
      'libs/a/src/index.ts': '',
      'libs/a/jest.config.js': "import '../../jest.preset.js';\n",
    });
    expect(edgesIn(graph('dot'))).toEqual(['root -> a']);
  });

  it('splits a project whose files lie in several layers', () => {
    const { graph } = checked({
      ...scaffold('libs/a'),
      'strata.json': { layers: ['model', 'view'].map((name) => ({ name, files: [`**/${name}.ts`] })) },
      'libs/a/src/model.ts': "import './view';\n",
      'libs/a/src/view.ts': '',
    });
    expect(edgesIn(graph('dot'))).toEqual(['a (model) -> a (view) upward']);
  });

  it('quotes names', () => {
    const label = /^ +".*" \[label="(<b>.*)"\];$/m.exec(checked(ODD).graph('dot'))[1];
    expect(JSON.parse(`"${label}"`).replace('&amp;', '&')).toBe(ODD_NAME);
  });
});

describe('mermaid', () => {
  it('has a subgraph per layer, and draws faults thick', () => {
    expect(faulty.graph('mermaid', ['money'])).toBe(
      [
        'flowchart TB',
        'subgraph layer0["domain"]',
        '  n0["tax"]',
        'end',
        'subgraph layer1["util"]',
        '  n1["money"]',
        'end',
        'n1 ==>|"upward"| n0',
        'linkStyle 0 stroke:#d1242f\n',
      ].join('\n  '),
    );
  });

  it('writes whatever could mean something as an entity', () => {
    const labels = [
      ...checked(ODD)
        .graph('mermaid')
        .matchAll(/\["(.*)"\]$/gm),
    ].map(([, label]) => label);
    expect(labels.join(' ').replace(/#\d+;/g, '')).toMatch(/^[\w ,/]+$/);
    expect(labels.join()).not.toContain('direction LR');
    const decoded = labels.map((label) => label.replace(/#(\d+);/g, (_, code) => String.fromCodePoint(code)));
    expect(decoded).toEqual(['direction LR', 'end', '<u>low</u>', ODD_NAME]);
  });

  it('leaves out repeated edges when there are more than Mermaid draws', () => {
    const text = checked(manyProjects(34, (index) => [...Array(index).keys()])).graph('mermaid');
    expect(text.match(/-->/g)).toHaveLength(33);
    expect(text).toContain('%% 528 edges');
  });
});
