import { checkWorkspace, updateBaseline } from '@nx-strata/check';
import { checkFiles, scaffold, tempWorkspace, workspaceOf, writeFiles } from '@nx-strata/testing';
import fc from 'fast-check';
import { existsSync, readdirSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';

const LAYERS = [
  { name: 'low', projects: ['a', 'b'] },
  { name: 'high', projects: ['c'] },
];

const layered = (files = {}) => ({
  ...scaffold('libs/a libs/b libs/c'),
  'strata.json': { layers: LAYERS },
  'libs/a/src/index.ts': "import '@acme/c';",
  'libs/b/src/index.ts': '',
  'libs/c/src/index.ts': 'export class C {}',
  ...files,
});

const record = (root, options = {}, loading = {}) => updateBaseline(workspaceOf(root, loading), options);
const textOf = (root) => readFileSync(join(root, 'strata.baseline.json'), 'utf8');
const rulesOf = (root) => JSON.parse(textOf(root)).rules;
const found = (root, loading = {}) => checkFiles(root, loading).findings.map(({ rule, file }) => `${rule} ${file}`);
const STALE = 'stale-exception strata.baseline.json';

function baselined(files, loading = {}) {
  const root = tempWorkspace(files);
  record(root, {}, loading);
  return root;
}

function nxGraphOf(edges: Record<string, string[]>) {
  return {
    nodes: Object.fromEntries(
      Object.keys(edges).map((name) => [name, { type: 'lib', data: { root: `libs/${name}` } }]),
    ),
    dependencies: Object.fromEntries(
      Object.entries(edges).map(([name, targets]) => [name, targets.map((target) => ({ target, type: 'static' }))]),
    ),
  };
}

describe('a baseline', () => {
  it('excuses what it records, and counts it', () => {
    const root = baselined(layered());
    expect(rulesOf(root)).toEqual({ layer: { 'libs/a/src/index.ts': { 'libs/c/src/index.ts': 'runtime' } } });
    expect(checkFiles(root)).toMatchObject({ summary: { errors: 0, baselined: 1 }, findings: [] });
    expect(checkWorkspace(workspaceOf(root), { baseline: false }).summary.errors).toBe(1);
  });

  it('lets no new import in, and is not written by a check', () => {
    const root = baselined(layered());
    const before = textOf(root);
    writeFiles(root, { 'libs/a/src/more.ts': "import '@acme/c';" });
    expect(found(root)).toEqual(['layer libs/a/src/more.ts']);
    expect(textOf(root)).toBe(before);
  });

  it('holds when the import moves, is split or is spelt another way', () => {
    const root = baselined(layered({ 'strata.json': { layers: LAYERS, rules: { 'deep-import': 'off' } } }));
    writeFiles(root, { 'libs/a/src/index.ts': "\n\nimport type { C } from '@acme/c';\nimport '../../c/src';" });
    expect(found(root)).toEqual([]);
  });

  it('lets an import get milder and not worse', () => {
    const root = baselined(layered({ 'libs/a/src/index.ts': "import('@acme/c');" }));
    writeFiles(root, { 'libs/a/src/index.ts': "import type { C } from '@acme/c';" });
    expect(found(root)).toEqual([]);
    writeFiles(root, { 'libs/a/src/index.ts': "import '@acme/c';" });
    expect(checkFiles(root).findings[0].details).toEqual(['The baseline excuses this as lazy, and it is now runtime.']);
  });

  it("reports a fixed entry at its line, in the importer's project", () => {
    const root = baselined(layered());
    writeFiles(root, { 'libs/a/src/index.ts': '' });
    expect(checkFiles(root).findings).toMatchObject([
      { rule: 'stale-exception', kind: 'baseline', severity: 'error', line: 6, column: 9, projects: ['a'] },
    ]);
  });

  it('is only made smaller by a prune', () => {
    const root = baselined(layered());
    writeFiles(root, { 'libs/a/src/index.ts': '', 'libs/b/src/index.ts': "import '@acme/c';" });
    expect(record(root, { prune: true })).toMatchObject({ added: 0, removed: 1, entries: 0 });
    expect(found(root)).toEqual(['layer libs/b/src/index.ts']);
  });

  it('is not created by a prune', () => {
    const root = tempWorkspace(layered());
    expect(record(root, { prune: true }).changed).toBe(false);
    expect(existsSync(join(root, 'strata.baseline.json'))).toBe(false);
  });

  it("neither judges nor drops other projects' entries", () => {
    const root = baselined(layered());
    writeFiles(root, { 'libs/a/src/index.ts': '', 'libs/b/src/index.ts': "import '@acme/c';" });
    record(root, { projects: ['b', 'c'] });
    record(root, { projects: ['b', 'c'], prune: true });
    expect(Object.keys(rulesOf(root).layer)).toEqual(['libs/a/src/index.ts', 'libs/b/src/index.ts']);
    expect(checkWorkspace(workspaceOf(root), { projects: ['b', 'c'] })).toMatchObject({
      summary: { baselined: 1 },
      findings: [],
    });
  });

  it('gives the entries of a deleted project to the workspace', () => {
    const root = baselined(layered());
    rmSync(join(root, 'libs/a'), { recursive: true });
    expect(checkFiles(root).findings).toMatchObject([{ rule: 'stale-exception', projects: [] }]);
  });

  it('keeps the entries of a rule that is off until it is recorded again', () => {
    const root = baselined(layered());
    writeFiles(root, { 'strata.json': { layers: LAYERS, rules: { layer: 'off' } } });
    expect(found(root)).toEqual([]);
    expect(record(root, { prune: true }).entries).toBe(1);
    expect(record(root).entries).toBe(0);
  });

  it('lies where the config says, and leaves no other file', () => {
    const root = baselined(layered({ 'strata.json': { layers: LAYERS, baseline: 'debt/known.json' } }));
    expect(found(root)).toEqual([]);
    record(root);
    expect(readdirSync(join(root, 'debt'))).toEqual(['known.json']);
  });

  it('takes over the lock of a process that was killed', () => {
    const root = tempWorkspace(layered({ 'strata.baseline.json.lock': '' }));
    utimesSync(join(root, 'strata.baseline.json.lock'), 0, 0);
    expect(record(root).entries).toBe(1);
    expect(existsSync(join(root, 'strata.baseline.json.lock'))).toBe(false);
  });

  it('is left alone when it is corrupt', () => {
    const root = tempWorkspace(layered({ 'strata.baseline.json': '{ "version": 1, "rules": {' }));
    expect(() => record(root)).toThrow('strata.baseline.json:1:27: The baseline is not valid JSON');
    expect(textOf(root)).toBe('{ "version": 1, "rules": {');
  });
});

describe('what a run cannot see', () => {
  const ring = { 'a.ts': "import './b';", 'b.ts': "import './c';", 'c.ts': "import './a';" };

  it('is not stale behind a file that does not parse', () => {
    const root = baselined(ring);
    writeFiles(root, { 'b.ts': "const = ;\nimport './c';" });
    expect(found(root)).toEqual(['syntax b.ts']);
    expect(record(root, { prune: true }).removed).toBe(0);
  });

  it('is stale as usual beside a file that was already broken', () => {
    const root = baselined({ ...ring, 'template.ts': 'const <%= name %>;' });
    writeFiles(root, { 'b.ts': '' });
    expect(found(root)).toEqual([STALE]);
  });

  it('is not stale without Nx when only Nx has an edge of the cycle', () => {
    const loading = { nxGraph: nxGraphOf({ a: ['c'], b: [], c: ['a'] }) };
    const root = baselined(layered({ 'strata.json': {} }), loading);
    expect(rulesOf(root)['project-cycle']).toEqual({ a: { c: 'runtime' }, c: { a: 'nx' } });
    expect(found(root)).toEqual([]);
    expect(record(root).removed).toBe(0);
    expect(found(root, { nxGraph: nxGraphOf({ a: ['c'], b: [], c: [] }) })).toEqual([STALE, STALE]);
  });

  it('records a hidden dependency by its projects, and judges it only with Nx', () => {
    const loading = { nxGraph: nxGraphOf({ a: [], b: [], c: [] }) };
    const nxJson = { pluginsConfig: { '@nx/js': { analyzeSourceFiles: true } } };
    const root = baselined(layered({ 'strata.json': {}, 'nx.json': nxJson }), loading);
    writeFiles(root, { 'libs/a/src/index.ts': '', 'libs/a/src/other.ts': "import '@acme/c';" });
    expect(rulesOf(root)).toEqual({ 'hidden-dependency': { a: { c: 'import' } } });
    expect([...found(root, loading), ...found(root)]).toEqual([]);
  });
});

describe('a baselined cycle', () => {
  const projects = (a, b, c = '') =>
    layered({ 'strata.json': {}, 'libs/a/src/index.ts': a, 'libs/b/src/index.ts': b, 'libs/c/src/index.ts': c });

  it('takes more imports along an edge between projects', () => {
    const root = baselined(projects("import '@acme/b';", "import '@acme/a';"));
    writeFiles(root, { 'libs/a/src/more.ts': "import '@acme/b';" });
    expect(found(root)).toEqual([]);
  });

  it('is reported at the edge that it gains', () => {
    const root = baselined(projects("import '@acme/b';", "import '@acme/c';", "import '@acme/a';"));
    writeFiles(root, { 'libs/c/src/more.ts': "\nimport '@acme/b';" });
    const [finding, ...others] = checkFiles(root).findings;
    expect(others).toEqual([]);
    expect(finding).toMatchObject({ rule: 'project-cycle', file: 'libs/c/src/more.ts', line: 2 });
    expect(finding.path.map(({ from, to }) => `${from}>${to}`)).toEqual(['c>b', 'b>c']);
    expect(finding.details[0]).toContain('c (libs/c/src/more.ts:2) → b');
  });

  it('is reported at the import that moves it down the ladder', () => {
    const root = baselined(projects("import '@acme/b';", "import type {} from '@acme/a';"));
    writeFiles(root, { 'libs/b/src/index.ts': "import '@acme/a';" });
    const cycles = checkFiles(root).findings.filter(({ rule }) => rule === 'project-cycle');
    expect(cycles).toMatchObject([{ kind: 'runtime', file: 'libs/b/src/index.ts' }]);
  });

  it('lets an edge get stronger while the cycle does not', () => {
    const root = baselined(projects("import('@acme/b');", "import type {} from '@acme/a';"));
    writeFiles(root, { 'libs/a/src/index.ts': "import '@acme/b';" });
    expect(found(root)).toEqual([]);
  });

  it('may run through a file in no project', () => {
    const files = projects("import '../../../glue';", "import '@acme/a';");
    const root = baselined({ ...files, 'glue.ts': "import '@acme/b';" });
    expect(Object.keys(rulesOf(root)['project-cycle'])).toEqual(['a', 'b', 'glue.ts']);
    expect(found(root)).toEqual([]);
  });

  describe('of microfrontends', () => {
    const config = (name, remote) =>
      `export default { name: '${name}', exposes: { './M': './src/m.ts' }, remotes: ['${remote}'] };`;
    const federated = (inA, inLibrary) => ({
      ...scaffold('apps/a apps/b libs/glue'),
      'apps/a/module-federation.config.ts': config('a', 'b'),
      'apps/b/module-federation.config.ts': config('b', 'a'),
      'apps/a/src/m.ts': inA,
      'apps/b/src/m.ts': "import 'a/M';",
      'libs/glue/src/index.ts': inLibrary,
    });

    it('may stop being a deadlock, and may not become one through a library', () => {
      const root = baselined(federated("import '@acme/glue';", "import 'b/M';"));
      expect(rulesOf(root)).toEqual({ 'federation-cycle': { a: { b: 'deadlock' }, b: { a: 'deadlock' } } });
      writeFiles(root, { 'apps/a/src/m.ts': "import('@acme/glue');" });
      expect(found(root)).toEqual([]);
      record(root);
      writeFiles(root, { 'apps/a/src/m.ts': "import '@acme/glue';" });
      expect(checkFiles(root).findings).toMatchObject([{ kind: 'deadlock', file: 'apps/a/src/m.ts' }]);
    });

    it('needs no entry for what a comment on the way excuses', () => {
      const files = federated("// strata-ignore federation-cycle -- why\nimport '@acme/glue';", "import 'b/M';");
      expect(
        found(tempWorkspace({ ...files, 'strata.json': { rules: { 'federation-cycle': { declared: 'off' } } } })),
      ).toEqual([]);
    });
  });

  const NAMES = ['a', 'b', 'c', 'd'];
  const FORMS = [(to) => `import '${to}';`, (to) => `import('${to}');`, (to) => `import type {} from '${to}';`];
  /** A step of the ladder for each ordered pair. Above 2 there is no import. */
  const steps = fc.array(fc.nat(4), { minLength: 16, maxLength: 16 });
  const sourcesOf = (matrix: number[]) =>
    Object.fromEntries(
      NAMES.map((from, row) => [
        `libs/${from}/src/index.ts`,
        NAMES.map((to, column) => (to === from ? '' : (FORMS[matrix[row * 4 + column]]?.(`@acme/${to}`) ?? ''))).join(
          '\n',
        ),
      ]),
    );
  const tangled = (matrix) => ({
    ...scaffold(NAMES.map((name) => `libs/${name}`).join(' ')),
    'strata.json': { rules: { 'file-cycle': { lazy: 'warn', type: 'warn' } } },
    ...sourcesOf(matrix),
  });

  it('may shrink, split and move up the ladder in any way', () => {
    fc.assert(
      fc.property(steps, steps, (before, floor) => {
        const root = baselined(tangled(before));
        expect(found(root)).toEqual([]);
        writeFiles(root, sourcesOf(before.map((step, index) => Math.max(step, floor[index] - 1))));
        expect(found(root).filter((finding) => finding !== STALE)).toEqual([]);
        record(root, { prune: true });
        expect(found(root)).toEqual([]);
      }),
      { seed: 7, numRuns: 25 },
    );
  });

  it('never hides a new import that lies on a cycle', () => {
    fc.assert(
      fc.property(steps, fc.nat(2), fc.nat(2), (matrix, step, back) => {
        const before = matrix.with(1, 4).with(4, back);
        const root = baselined(tangled(before));
        writeFiles(root, sourcesOf(before.with(1, step)));
        const rules = checkFiles(root).findings.map(({ rule }) => rule);
        expect(new Set(rules)).toEqual(new Set(['file-cycle', 'project-cycle']));
      }),
      { seed: 7, numRuns: 15 },
    );
  });
});

describe('a stale entry is reported by the projects that can have made it so', () => {
  const ownersAfter = (files, change) => {
    const root = baselined(layered(files));
    writeFiles(root, change);
    return checkFiles(root).findings.flatMap(({ rule, projects }) => (rule === 'stale-exception' ? [projects] : []));
  };
  const lowered = { 'strata.json': { layers: [{ name: 'low', projects: ['a', 'b', 'c'] }] } };

  it("its own alone, where Nx's graph has the edge", () => {
    expect(ownersAfter({}, lowered)).toEqual([['a']]);
  });

  it('the far end too, where it has not', () => {
    expect(ownersAfter({ 'libs/a/src/index.ts': "export type T = import('@acme/c').C;" }, lowered)).toEqual([
      ['a', 'c'],
    ]);
  });

  it('all of them for one entry, where any may have been the one to load it', () => {
    const fragile = (name) => ({
      [`libs/b/src/${name}-base.ts`]: `import { D } from './${name}';\nexport class B { a() { return D; } }`,
      [`libs/b/src/${name}.ts`]: `import { B } from './${name}-base';\nexport class D extends B {}`,
    });
    const loads = "import '../../b/src/x-base'; import '../../b/src/y-base';";
    const files = {
      ...fragile('x'),
      ...fragile('y'),
      'libs/a/src/index.ts': loads,
      'strata.json': { rules: { 'deep-import': 'off' } },
    };
    expect(ownersAfter(files, { 'libs/a/src/index.ts': '' })).toEqual([['a', 'b', 'c'], ['b']]);
  });
});
