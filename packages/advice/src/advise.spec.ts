import { findingsOf, scaffold } from '@nx-strata/testing';

const first = (files, rule) => findingsOf(files, rule)[0];
const kindsOf = ({ suggestions }) => suggestions.map(({ kind }) => kind);

const auth = {
  'libs/auth/src/index.ts':
    "import { findUser } from '@acme/users';\nexport enum Role { Guest, Admin }\nexport const canEdit = (id: string) => findUser(id).role === Role.Admin;",
  'libs/users/src/index.ts':
    "import { Role } from '@acme/auth';\nexport const findUser = (id: string) => ({ id, role: Role.Guest });",
};

describe('a project cycle', () => {
  it('gets the one declaration that ends it, with the cut and the new graph', () => {
    expect(first({ ...scaffold('libs/auth libs/users'), ...auth }, 'project-cycle').suggestions).toEqual([
      {
        kind: 'extract-library',
        message: 'Move Role from libs/auth/src/index.ts to a new library, shared-role. That ends the cycle.',
        moves: ['libs/auth/src/index.ts#Role'],
        command:
          'nx g nx-strata:shared-lib shared-role --directory=libs/shared-role --move=libs/auth/src/index.ts#Role',
        cuts: [expect.objectContaining({ file: 'libs/users/src/index.ts', line: 1, from: 'users', to: 'auth' })],
        library: { name: 'shared-role', directory: 'libs/shared-role', tags: [], usedBy: ['auth', 'users'], uses: [] },
      },
    ]);
  });

  it.each([{}, { 'project-cycle': 'off' }])(
    'lends its library to the cycle of files behind it, with the rules %j',
    (rules) => {
      const finding = first({ ...scaffold('libs/auth libs/users'), ...auth, 'strata.json': { rules } }, 'file-cycle');
      expect(finding.suggestions).toMatchObject([{ kind: 'extract-library', moves: ['libs/auth/src/index.ts#Role'] }]);
      expect(finding.details).toBeUndefined();
    },
  );

  it('takes from both sides when what it moves needs the other', () => {
    const { suggestions } = first(
      {
        ...scaffold('libs/a libs/b'),
        'libs/a/src/index.ts':
          "import { low, high } from '@acme/b';\nexport const middle = () => low;\nexport const top = () => high;",
        'libs/b/src/index.ts':
          "import { middle } from '@acme/a';\nexport const low = 1;\nexport const high = () => middle();",
      },
      'project-cycle',
    );
    expect(suggestions[0].moves).toEqual(['libs/a/src/index.ts#middle', 'libs/b/src/index.ts#low']);
  });

  it('gets its steps in order, each with what is left', () => {
    const spoke = (name) =>
      `import { hub } from '@acme/hub';\nexport const ${name} = 1;\nexport const more = () => hub;`;
    const { suggestions } = first(
      {
        ...scaffold('libs/hub libs/a libs/b'),
        'libs/hub/src/index.ts': `import { a } from '@acme/a';\nimport { b } from '@acme/b';\nexport const hub = () => a + b + '${'long '.repeat(200)}';`,
        'libs/a/src/index.ts': spoke('a'),
        'libs/b/src/index.ts': spoke('b'),
      },
      'project-cycle',
    );
    expect(suggestions.map(({ step, message }) => [step, message])).toEqual([
      [1, 'Step 1 of 2: Move a from libs/a/src/index.ts to a new library, shared-a. That leaves b and hub in a cycle.'],
      [2, 'Step 2 of 2: Move b from libs/b/src/index.ts to a new library, shared-b. That ends the cycle.'],
    ]);
  });

  it('says so when no move helps, and lists the imports to cut', () => {
    const finding = first(
      {
        ...scaffold('libs/a libs/b'),
        'libs/a/src/index.ts': "import { odd } from '@acme/b';\nexport const even = (n) => !n || odd(n - 1);",
        'libs/b/src/index.ts': "import { even } from '@acme/a';\nexport const odd = (n) => n && even(n - 1);",
      },
      'project-cycle',
    );
    expect(finding.suggestions).toEqual([]);
    expect(finding.details.at(-1)).toMatch(
      /^No move helps: .*only merge them\. .*cut:\n {2}libs\/\w\/src\/index.ts:1 → /,
    );
  });

  it('points at the line of a dependency that is only declared', () => {
    const finding = first(
      {
        ...scaffold('libs/a libs/b'),
        'libs/a/project.json': { name: 'a', implicitDependencies: ['b'] },
        'libs/a/src/index.ts': 'export const a = 1;',
        'libs/b/src/index.ts': "import { a } from '@acme/a';\nexport const b = a;",
      },
      'project-cycle',
    );
    expect(finding.suggestions).toEqual([]);
    expect(finding.details.at(-1)).toContain('libs/a/project.json:3, which makes a depend on b');
  });

  it('offers to move the tests that close it', () => {
    const finding = first(
      {
        ...scaffold('libs/a libs/b'),
        'libs/a/src/index.ts': 'export const a = 1;',
        'libs/a/src/a.spec.ts': "import { a } from '@acme/a';\nimport { b } from '@acme/b';\nexpect(b).toBe(a);",
        'libs/b/src/index.ts': "import { a } from '@acme/a';\nexport const b = a;",
      },
      'project-cycle',
    );
    expect(kindsOf(finding)).toEqual(['extract-library', 'move-file']);
    expect(finding.suggestions[1].moves).toEqual(['libs/a/src/a.spec.ts']);
  });

  it('quotes a path that a shell would take apart', () => {
    const { suggestions } = first(
      {
        ...scaffold('libs/a libs/b'),
        'libs/a/src/index.ts': "import '@acme/b';\nexport * from './it s $HOME/(x)';",
        'libs/a/src/it s $HOME/(x).ts': 'export const x = 1;',
        'libs/b/src/index.ts': "import { x } from '@acme/a';\nexport const b = x;",
      },
      'project-cycle',
    );
    expect(suggestions[0].command).toContain("--move='libs/a/src/it s $HOME/(x).ts'");
  });

  it('takes a name that is free', () => {
    const files = { ...scaffold('libs/auth libs/users libs/shared-role'), ...auth };
    expect(first(files, 'project-cycle').suggestions[0].library.name).toBe('shared-role-2');
  });

  it.each([
    [['tag:type:util'], { name: 'shared-role', directory: 'libs/shared-role', tags: ['type:util'] }],
    [['util-*'], { name: 'util-role', directory: 'libs/util-role', tags: [] }],
    [['libs/base/*'], { name: 'shared-role', directory: 'libs/base/shared-role', tags: [] }],
    [['util-text'], { name: 'shared-role', directory: 'libs/shared-role', tags: [] }],
  ])('fits the library to a layer of %j', (projects, library) => {
    const files = {
      ...scaffold('libs/auth libs/users libs/base/util-text[type:util]'),
      ...auth,
      'libs/base/util-text/src/index.ts': 'export {};',
      'strata.json': {
        layers: [
          { name: 'utils', projects },
          { name: 'features', projects: ['auth', 'users'] },
        ],
      },
    };
    expect(first(files, 'project-cycle').suggestions[0].library).toMatchObject({ ...library, layer: 'utils' });
  });

  it('gives the library the tags that depConstraints ask for', () => {
    const allowed = (sourceTag, ...more) => ({ sourceTag, onlyDependOnLibsWithTags: [...more, 'scope:shared'] });
    const files = {
      ...scaffold('libs/auth[scope:auth] libs/users[scope:users]'),
      ...auth,
      'strata.json': {
        depConstraints: [
          allowed('scope:auth', 'scope:users'),
          allowed('scope:users', 'scope:auth'),
          allowed('scope:shared'),
        ],
      },
    };
    expect(first(files, 'project-cycle').suggestions[0].library.tags).toEqual(['scope:shared']);
  });
});

describe('a file cycle', () => {
  it('gets import-type where the compiler keeps an import of types', () => {
    const { suggestions } = first(
      {
        ...scaffold('libs/a', { verbatimModuleSyntax: true }),
        'libs/a/src/shelf.ts': "import { Rack } from './rack';\nexport class Shelf { rack?: Rack; }",
        'libs/a/src/rack.ts': "import { Shelf } from './shelf';\nexport class Rack extends Shelf {}",
      },
      'file-cycle',
    );
    expect(suggestions).toMatchObject([{ kind: 'import-type', command: 'nx g nx-strata:fix --projects=a' }]);
  });

  it('does not get it for a class that decorator metadata needs', () => {
    const finding = first(
      {
        ...scaffold('', { emitDecoratorMetadata: true }),
        'a.ts': "import { B } from './b';\n@Injectable() export class A { constructor(b: B) {} }",
        'b.ts': "import { A } from './a';\nexport class B { make = () => new A(this); }",
      },
      'file-cycle',
    );
    expect(finding.suggestions).toEqual([]);
    expect(finding.details.at(-1)).toContain('No move helps');
  });

  it('gets one new file for all that leaves a file', () => {
    const { suggestions } = first(
      {
        'routes.ts':
          "import { a } from './a';\nimport { b } from './b';\nexport const BASE = '/';\nexport const routes = [a, b];",
        'a.ts': "import { BASE } from './routes';\nexport const a = () => BASE;",
        'b.ts': "import { BASE } from './routes';\nexport const b = () => BASE;",
      },
      'file-cycle',
    );
    expect(suggestions.map(({ message }) => message)).toEqual([
      'Move BASE from routes.ts to a new file, base.ts, and import from there in a.ts and b.ts. That ends the cycle.',
    ]);
  });

  it('gets import-lazily only where the name is awaited and lazy cycles are allowed', () => {
    const files = {
      'a.ts': "import { b } from './b';\nexport async function a() { return b(); }",
      'b.ts': "import { a } from './a';\nexport function b() { return a(); }",
    };
    expect(first(files, 'file-cycle').suggestions).toMatchObject([{ kind: 'import-lazily', cuts: [{ file: 'a.ts' }] }]);
    expect(
      first({ ...files, 'strata.json': { rules: { 'file-cycle': { lazy: 'warn' } } } }, 'file-cycle').suggestions,
    ).toEqual([]);
  });

  it('of thousands of files gets the one import to cut', () => {
    const ring = Array.from({ length: 2_100 }, (_, at) => [`f${at}.js`, `import './f${(at + 1) % 2_100}.js';`]);
    expect(first(Object.fromEntries(ring), 'file-cycle').details.at(-1)).toContain('cut this import:');
  });
});

describe('a layer violation', () => {
  const layers = [
    { name: 'model', files: ['src/model/**'] },
    { name: 'ui', files: ['src/ui/**'] },
  ];

  it('moves a file down, or the importer up', () => {
    const { suggestions } = first(
      {
        'strata.json': { layers },
        'src/model/order.ts': "import { euros } from '../ui/euros';\nexport const order = euros(1);",
        'src/ui/euros.ts': 'export const euros = (cents) => cents / 100;',
      },
      'layer',
    );
    expect(suggestions.map(({ kind, message }) => `${kind}: ${message.split(',')[0]}`)).toEqual([
      'move-file: Move src/ui/euros.ts to src/model/euros.ts',
      'move-file: Move src/model/order.ts to src/ui/order.ts',
    ]);
  });

  it('takes one declaration down, and leaves an importer that its layer needs', () => {
    const finding = first(
      {
        'strata.json': { layers },
        'src/model/cart.ts': "import './order';",
        'src/model/order.ts': "import { RATE } from '../ui/view';\nexport const order = RATE;",
        'src/ui/view.ts': 'export const RATE = 100;\nexport const view = () => RATE;',
      },
      'layer',
    );
    expect(finding.suggestions).toMatchObject([{ kind: 'extract-file', moves: ['src/ui/view.ts#RATE'] }]);
  });

  const projects = {
    ...scaffold('libs/text[util] libs/cart[feature] libs/shop[feature]'),
    'strata.json': {
      layers: [
        { name: 'utils', projects: ['tag:util'] },
        { name: 'features', projects: ['tag:feature'], isolated: true },
      ],
    },
    'libs/text/src/index.ts': 'export const upper = 1;',
    'libs/shop/src/index.ts': "export { upper } from '@acme/text';\nexport const rate = 1;\nexport const page = 2;",
  };

  it('between isolated projects gets a library in the layer below', () => {
    const finding = first(
      { ...projects, 'libs/cart/src/index.ts': "import { rate } from '@acme/shop';\nexport const cart = rate;" },
      'layer',
    );
    expect(finding.suggestions[0].command).toContain('--tags=util --layer=utils --move=libs/shop/src/index.ts#rate');
  });

  it('shares one library with the others between the same projects', () => {
    const users = ['rate', 'page', 'rate'].map((name, at) => [
      `libs/cart/src/u${at}.ts`,
      `import { ${name} } from '@acme/shop';\nexport const u = ${name};`,
    ]);
    const findings = findingsOf({ ...projects, ...Object.fromEntries(users) }, 'layer');
    expect(findings.map(({ suggestions }) => suggestions[0].message)).toEqual(
      Array(3).fill(expect.stringContaining('Move rate and page from')),
    );
  });

  it('goes past a project that only passes the name on', () => {
    const finding = first(
      { ...projects, 'libs/cart/src/index.ts': "import { upper } from '@acme/shop';\nexport const cart = upper;" },
      'layer',
    );
    expect(kindsOf(finding)).toEqual(['import-directly']);
  });
});

it('says when a whole project could join the lower layer', () => {
  const details = (icons) =>
    first(
      {
        ...scaffold('libs/ui libs/icons libs/app'),
        'strata.json': {
          layers: [
            { name: 'ui', projects: ['ui'] },
            { name: 'rest', projects: ['icons', 'app'] },
          ],
        },
        'libs/ui/src/index.ts': "export { tick } from '@acme/icons';",
        'libs/icons/src/index.ts': `export { default as tick } from './tick.svg';${icons}`,
        'libs/icons/src/tick.svg': '',
        'libs/app/src/index.ts': '',
      },
      'layer',
    ).details.join();
  expect(details('')).toContain('Or put icons in layer "ui" in strata.json');
  expect(details("import '@acme/app';")).not.toContain('Or put');
});
