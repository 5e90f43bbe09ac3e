import { findingsOf, scaffold, tempWorkspace } from '@nx-strata/testing';
import { runFix } from '../__tests__/generate';
import { filesIn, outputOf } from '../__tests__/program';

const VERBATIM = { verbatimModuleSyntax: true, strict: true };

/** Runs the generator twice, and checks that main.ts prints what it did. */
async function fixed(files, compiler = {}, options = {}) {
  const root = tempWorkspace({ ...scaffold('', compiler), ...files });
  const before = await outputOf(root, 'main.ts');
  const log = await runFix(root, options);
  const after = filesIn(root);
  expect(await outputOf(root, 'main.ts')).toEqual(before);
  await runFix(root, options);
  expect(filesIn(root)).toEqual(after);
  return { ...after, log, cycles: findingsOf(root, 'file-cycle').length };
}

it.each([
  ['import { Rack } from "./rack"', 'import type { Rack } from "./rack"'],
  ["import { type Rack } from './rack';", "import type { Rack } from './rack';"],
  [
    "import Rack, { type Size } from './rack';\nexport type S = Size;",
    "import type Rack from './rack';\nimport type { Size } from './rack';",
  ],
])('marks %j as a type', async (written, expected) => {
  const files = await fixed(
    {
      'shelf.ts': `${written}\nexport class Shelf { rack?: Rack; }`,
      'rack.ts':
        "import { Shelf } from './shelf';\nexport type Size = 1;\nexport class Rack extends Shelf {}\nexport default Rack;",
      'main.ts': "import { Rack } from './rack';\nconsole.log(new Rack());",
    },
    VERBATIM,
  );
  expect(files['shelf.ts']).toContain(expected);
  expect(files).toMatchObject({
    cycles: 0,
    log: 'Changed 1 import in 1 file. Files in runtime cycles: 2 before, 0 after.',
  });
});

const barrel = {
  'index.ts': "export * from './page';\nexport { default as title } from './title';\nexport * as sizes from './size';",
  'page.ts': "import { sizes, title as heading } from './index';\r\nexport const page = () => heading + sizes.wide;",
  'title.ts': "export default 'Shop';",
  'size.ts': 'export const wide = 1;',
  'main.ts': "import { page } from './index';\nconsole.log(page());",
};

it('imports past a barrel, by the names that the files themselves export', async () => {
  const files = await fixed(barrel);
  expect(files['page.ts']).toContain("import * as sizes from './size';\r\nimport heading from './title';\r\n");
  expect(files.cycles).toBe(0);
});

it('applies only the kind that is asked for', async () => {
  expect((await fixed(barrel, {}, { only: 'import-type' }))['page.ts']).toBe(barrel['page.ts']);
});

it('keeps an import that is there for a side effect', async () => {
  const shelf = "import { Rack } from './rack';\nexport class Shelf { rack?: Rack; }";
  const files = await fixed(
    {
      'shelf.ts': shelf,
      'rack.ts':
        "import { Shelf } from './shelf';\nconsole.log('registered');\nexport class Rack { make = () => new Shelf(); }",
      'main.ts': "import { Shelf } from './shelf';\nconsole.log(new Shelf());",
    },
    VERBATIM,
  );
  expect(files['shelf.ts']).toBe(shelf);
});

it('keeps the order of side effects', async () => {
  const page = `${barrel['page.ts']}\nconsole.log('page');`;
  const files = await fixed({ ...barrel, 'page.ts': page, 'size.ts': "console.log('size');\nexport const wide = 1;" });
  expect(files['page.ts']).toBe(page);
});

it('leaves alone a barrel that is there to fix the order of loading', async () => {
  const files = {
    'internal.ts': "export * from './shape';\nexport * from './circle';",
    'shape.ts': "import { Circle } from './internal';\nexport class Shape { static unit = (): Shape => new Circle(); }",
    'circle.ts': "import { Shape } from './internal';\nexport class Circle extends Shape {}",
    'main.ts': "import { Shape } from './internal';\nconsole.log(Shape.unit());",
  };
  expect(await fixed(files)).toMatchObject(files);
});

it('edits only the chosen projects, and names the nearest for a typo', async () => {
  const project = (name) => ({
    [`libs/${name}/src/index.ts`]: "export * from './x';\nexport * from './y';",
    [`libs/${name}/src/x.ts`]: `import { y } from '@acme/${name}';\nexport const x = () => y;`,
    [`libs/${name}/src/y.ts`]: 'export const y = 1;',
  });
  const root = tempWorkspace({ ...scaffold('libs/cart libs/shop'), ...project('cart'), ...project('shop') });
  await runFix(root, { projects: 'cart' });
  expect(findingsOf(root, 'file-cycle').map(({ projects }) => projects)).toEqual([['shop']]);
  await expect(runFix(root, { projects: 'shpo' })).rejects.toThrow('Did you mean "shop"?');
});

it('goes past a project that only passes a name on, and updates the manifests', async () => {
  const manifest = (name, dependencies = {}) => ({ name: `@acme/${name}`, main: 'src/index.ts', dependencies });
  const root = tempWorkspace({
    'package.json': { workspaces: ['packages/*'] },
    'packages/a/package.json': manifest('a', { '@acme/b': '*' }),
    'packages/b/package.json': manifest('b', { '@acme/a': '*', '@acme/c': '*' }),
    'packages/c/package.json': manifest('c'),
    'packages/a/src/index.ts': "import { c } from '@acme/b';\nexport const a = c;",
    'packages/b/src/index.ts': "import { a } from '@acme/a';\nexport { c } from '@acme/c';\nexport const b = () => a;",
    'packages/c/src/index.ts': 'export const c = 1;',
  });
  await runFix(root);
  expect(JSON.parse(filesIn(root)['packages/a/package.json']).dependencies).toEqual({ '@acme/c': '*' });
  expect(findingsOf(root)).toEqual([]);
});
