import { SourceText } from '@nx-strata/source';
import { findingsOf, scaffold } from '@nx-strata/testing';
import fc from 'fast-check';
import { ignoreComments, parseDirective } from './ignore-comments';

const layers = [
  { name: 'low', projects: ['a'], bannedPackages: ['react'] },
  { name: 'high', projects: ['b'] },
];
const workspace = (source: string, config = {}, files = {}) => ({
  ...scaffold('libs/a[type:util] libs/b[type:ui]'),
  'strata.json': { layers, ...config },
  'libs/a/src/index.ts': source,
  'libs/b/src/index.ts': 'export const b = 1;',
  ...files,
});
const found = (...args: Parameters<typeof workspace>) =>
  findingsOf(workspace(...args)).map(({ rule, kind, line }) =>
    rule === 'stale-exception' ? `stale ${kind}` : `${rule}:${line}`,
  );

describe('an ignore comment', () => {
  it.each([
    "// strata-ignore layer -- why\nimport '@acme/b';",
    "// strata-ignore layer -- why\r\n// eslint-disable-next-line\r\nimport '@acme/b';",
    "import '@acme/b'; // strata-ignore layer -- why",
    "import '@acme/b'; /* note */ // strata-ignore layer -- why\nlet x;",
    "import { // strata-ignore layer -- why\n  b,\n} from '@acme/b';",
    "import {\n  b,\n} from '@acme/b'; // strata-ignore layer -- why",
    "/**\n * strata-ignore layer\n * -- why\n */\nexport * from '@acme/b';",
    "const routes = [{\n  // strata-ignore layer -- why\n  load: () => import('@acme/b'),\n}];",
    "const load = () => /* strata-ignore layer -- why */ import('@acme/b');",
    "const é = '😀';\n// strata-ignore layer, deep-import -- why\nimport '../../b/src';",
  ])('excuses %j', (source) => {
    expect(found(source)).toEqual([]);
  });

  it('works in a component', () => {
    const component = "<template>a</template>\n<script>\n// strata-ignore layer -- why\nimport '@acme/b';\n</script>";
    expect(found('', {}, { 'libs/a/src/c.vue': component })).toEqual([]);
  });

  it('covers one import and one rule', () => {
    expect(found("// strata-ignore layer -- why\nimport '@acme/b';\nimport '@acme/b';")).toEqual(['layer:3']);
    expect(found("import '@acme/b'; // strata-ignore layer -- why\nimport '@acme/b';")).toEqual(['layer:2']);
    expect(found("// strata-ignore layer -- why\nimport '@acme/b'; import '@acme/b';")).toEqual(['layer:2']);
    expect(found("// strata-ignore layer -- why\nimport '../../b/src';")).toEqual(['deep-import:2']);
  });

  it('is not read from a string or from prose', () => {
    const source = "// see strata-ignore layer\nconst s = '// strata-ignore layer -- why';\nimport '@acme/b';";
    expect(found(source)).toEqual(['layer:3']);
  });

  it.each([
    ["// strata-ignore layer -- why\nimport 'rxjs';", 'The import of "rxjs" does not break that rule'],
    ['// strata-ignore layer -- why\nlet x;', 'there is none'],
    ['// strata-ignore layers -- why', 'Did you mean "layer"?'],
    ['// strata-ignore -- why', 'names no rule'],
    ['// strata-ignore-next-line layer -- why', 'is not a directive'],
  ])('is stale as %j', (source, words) => {
    const findings = findingsOf(workspace(source));
    expect(findings).toMatchObject([{ rule: 'stale-exception', severity: 'error', line: 1, projects: ['a'] }]);
    expect(`${findings[0].message} ${findings[0].details}`).toContain(words);
  });

  it('excuses without a reason, and warns of that', () => {
    const findings = findingsOf(workspace("// strata-ignore layer\nimport '@acme/b';"));
    expect(findings).toMatchObject([{ kind: 'no-reason', severity: 'warn' }]);
  });

  it('is not stale while its rule is off or out of sight', () => {
    expect(found("// strata-ignore layer -- why\nimport '@acme/b';", { rules: { layer: 'off' } })).toEqual([]);
    expect(found("// strata-ignore hidden-dependency -- why\nimport 'rxjs';")).toEqual([]);
  });

  it('takes its import out of a cycle, and leaves the other cycles', () => {
    const files = { 'a.ts': "// strata-ignore file-cycle -- why\nimport './b';", 'b.ts': "import './a';" };
    expect(findingsOf(files)).toEqual([]);
    const more = { ...files, 'b.ts': "import './a'; import './c';", 'c.ts': "import './b';" };
    expect(findingsOf(more)).toMatchObject([{ members: ['b.ts', 'c.ts'] }]);
  });

  it('is stale on a cycle that would not be reported', () => {
    const files = {
      'a.ts': "// strata-ignore file-cycle -- why\nimport './b';\nexport class A {}",
      'b.ts': "import { A } from './a';\nexport let a: A;",
    };
    expect(findingsOf(files)).toMatchObject([{ rule: 'stale-exception', file: 'a.ts' }]);
  });

  it('gives back the rules and the reason that it was written with', () => {
    const rules = fc.uniqueArray(fc.stringMatching(/^[a-z]+(-[a-z]+)?$/), { minLength: 1 });
    fc.assert(
      fc.property(rules, fc.constantFrom(' ', ',', ', '), fc.string(), (names, separator, reason) => {
        const directive = parseDirective(` strata-ignore ${names.join(separator)} -- ${reason}`);
        expect(directive).toEqual({ keyword: 'strata-ignore', rules: names, reason: reason.trim() });
      }),
      { seed: 7 },
    );
  });

  it('is found at its own place in any text', () => {
    const pieces = [
      '// strata-ignore ',
      '/* strata-ignore ',
      '*/',
      '\n',
      '\r\n',
      '--',
      'layer',
      "import 'a';",
      '😀',
      '"',
      ' ',
    ];
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 20 }), (parts) => {
        const text = parts.join('');
        for (const { start, line, codeLine } of ignoreComments.run(new SourceText('a.ts', text), '')) {
          expect(text.slice(start + 2)).toMatch(/^ strata-ignore/);
          expect(line).toBe(text.slice(0, start).split('\n').length);
          expect(codeLine).toBeGreaterThanOrEqual(line);
        }
      }),
      { seed: 7, numRuns: 300 },
    );
  });
});

describe('an allow entry', () => {
  const allowing = (entry) => ({ allow: [{ reason: 'why', ...entry }] });

  it.each([
    ['a', 'b'],
    ['tag:type:util', 'tag:type:*'],
    ['libs/a/src/*.ts', 'libs/b/**'],
    ['libs/a', '@acme/b'],
    ['*', '/^@acme//'],
    [['!b'], ['rxjs', 'b']],
  ])('excuses from %j to %j', (from, to) => {
    expect(found("import '@acme/b';", allowing({ from, to }))).toEqual([]);
  });

  it('excuses a package with its subpaths', () => {
    expect(found("import 'react/jsx-runtime';", allowing({ from: 'a', to: 'react' }))).toEqual([]);
  });

  it('covers only its importers, its direction and its rules', () => {
    const other = { 'libs/a/src/other.ts': "\nimport '@acme/b';" };
    expect(found("import '@acme/b';", allowing({ from: ['a', '!**/other.ts'], to: 'b' }), other)).toEqual(['layer:2']);
    expect(found("import '@acme/b';", allowing({ from: 'b', to: 'a' }))).toEqual(['layer:1', 'stale allow']);
    expect(found("import '../../b/src';", allowing({ from: 'a', to: 'b', rules: ['layer'] }))).toEqual([
      'deep-import:1',
    ]);
  });

  it('does not hide a missing file unless it names that rule', () => {
    expect(found("import './gone';", allowing({ from: 'a', to: '*' }))).toEqual(['unresolved:1', 'stale allow']);
    expect(found("import './gone';", allowing({ from: 'a', to: '*', rules: ['unresolved'] }))).toEqual([]);
  });

  it('covers a declared dependency too', () => {
    const files = {
      'libs/a/project.json': { name: 'a', implicitDependencies: ['b'] },
      'libs/b/src/index.ts': "import '@acme/a';",
    };
    expect(found('', {}, files)).toEqual(['project-cycle:3']);
    expect(found('', allowing({ from: 'a', to: 'b' }), files)).toEqual([]);
  });

  it("is stale in its importers' tasks, with a hint for a misspelling", () => {
    expect(findingsOf(workspace('', allowing({ from: 'a', to: 'b' })))).toMatchObject([
      { kind: 'allow', file: 'strata.json', projects: ['a'] },
    ]);
    const [misspelt] = findingsOf(workspace('', allowing({ from: 'type:util', to: 'b' })));
    expect(misspelt.details[0]).toContain('Did you mean "tag:type:util"?');
  });

  it("lifts only the lint rule's checks as a string, and may go unused", () => {
    expect(found("import '../../b/src';", { allow: ['^\\.\\./', 'unused'] })).toEqual(['layer:1']);
  });
});
