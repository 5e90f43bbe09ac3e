import { findingsOf, scaffold, tempWorkspace } from '@nx-strata/testing';
import { runCommand, runSharedLib } from '../__tests__/generate';
import { filesIn, outputOf } from '../__tests__/program';

const MAIN = 'apps/web/src/main.ts';
const STRICT = { strict: true, noUnusedLocals: true, verbatimModuleSyntax: true, allowJs: false };

/** Moves code to @acme/kit, and checks that the program compiles and prints what it did. */
async function moved(move, files, { compiler = STRICT, projects = 'libs/a libs/b apps/web' } = {}) {
  const root = tempWorkspace({ ...scaffold(projects, compiler), 'libs/b/src/index.ts': 'export {};\n', ...files });
  const before = await outputOf(root, MAIN);
  expect(before.length).toBeGreaterThan(0);
  const log = await runSharedLib(root, { name: 'kit', move });
  expect(await outputOf(root, MAIN)).toEqual(before);
  expect(findingsOf(root, 'project-cycle', 'unresolved', 'syntax')).toEqual([]);
  return { ...filesIn(root), log };
}

async function refused(move, files, options = {}) {
  const root = tempWorkspace({ ...scaffold('libs/a libs/b apps/web'), 'libs/b/src/index.ts': '', ...files });
  const before = filesIn(root);
  const error = await runSharedLib(root, { name: 'kit', move, ...options }).then(
    () => new Error('It did not refuse.'),
    (thrown) => thrown,
  );
  expect(filesIn(root)).toEqual(before);
  return error.message;
}

describe('one declaration', () => {
  it('moves with its comments and private helpers, and the old file still exports it', async () => {
    const files = await moved('libs/a/src/index.ts#euros', {
      'libs/a/src/index.ts': [
        "import { name } from '@acme/b';",
        '',
        '// Cents in a euro.',
        'const RATE = 100; // never changes',
        '',
        '/** Formats a price. */',
        'export function euros(cents: number): string {',
        '  return `${cents / RATE} EUR`;',
        '}',
        '',
        'export const label = () => name + RATE;',
        '',
      ].join('\n'),
      'libs/b/src/index.ts':
        "import { euros } from '@acme/a';\nexport const name = 'b';\nexport const price = () => euros(5);\n",
      [MAIN]:
        "import { euros, label } from '@acme/a';\nimport { price } from '@acme/b';\nconsole.log(euros(1), label(), price());\n",
    });
    expect(files['libs/kit/src/lib/euros.ts']).toBe(
      '// Cents in a euro.\nexport const RATE = 100; // never changes\n\n/** Formats a price. */\nexport function euros(cents: number): string {\n  return `${cents / RATE} EUR`;\n}\n',
    );
    expect(files['libs/a/src/index.ts']).toBe(
      "import { name } from '@acme/b';\nimport { RATE } from '@acme/kit';\n\nexport { euros } from '@acme/kit';\n\nexport const label = () => name + RATE;\n",
    );
    expect(files[MAIN]).toContain("import { label } from '@acme/a';\nimport { euros } from '@acme/kit';\n");
  });

  it('takes along whatever assigns to it, and what fills it at load', async () => {
    const files = await moved('libs/a/src/index.ts#count,libs/a/src/index.ts#lookup', {
      'libs/a/src/index.ts': "export * from './state';\nimport './defaults';\n",
      'libs/a/src/state.ts': [
        'export let count = 0;',
        'export function bump() { count++; }',
        'const table = new Map<string, number>();',
        'export const define = (key: string) => table.set(key, table.size);',
        'export const lookup = (key: string) => table.get(key);',
        "define('first');",
        'export const other = 1;',
      ].join('\n'),
      'libs/a/src/defaults.ts': "import { define } from './state';\ndefine('second');\n",
      [MAIN]:
        "import { bump, count, lookup } from '@acme/a';\nbump();\nconsole.log(count, lookup('first'), lookup('second'));",
    });
    expect(files[MAIN]).not.toContain('@acme/a');
    expect(files['libs/a/src/state.ts']).toContain('export const other');
    expect(files['libs/a/src/state.ts']).not.toContain('new Map');
  });

  it('keeps overloads, merged declarations, export lists and default exports together', async () => {
    await moved(
      'libs/a/src/index.ts#pick,libs/a/src/index.ts#Colour,libs/a/src/index.ts#default,libs/a/src/index.ts#size',
      {
        'libs/a/src/index.ts': [
          'function choose(value: string): string;',
          'function choose(value: number): number;',
          'function choose(value: unknown) { return value; }',
          "export const Colour = { red: 'red' } as const;",
          'export type Colour = keyof typeof Colour;',
          'const width = 2, height = 3;',
          'export { choose as pick, width as size };',
          'export const area = () => width * height;',
          'export default class Box { side = width; }',
        ].join('\n'),
        [MAIN]:
          "import Crate, { area, Colour, pick as take, size } from '@acme/a';\nconst red: Colour = Colour.red;\nconsole.log(take(1), red, size, area(), new Crate());",
      },
    );
  });

  it('moves decorated classes, whichever side of export the decorator is on', async () => {
    const files = await moved('libs/a/src/index.ts#Service', {
      'libs/a/src/index.ts': [
        'const named = (target: { name: string }) => { console.log(target.name); };',
        '@named',
        'class Helper {}',
        '/** The service. */',
        '@named',
        'export class Service { helper = new Helper(); }',
        'export const make = () => new Helper();',
      ].join('\n'),
      [MAIN]: "import { make, Service } from '@acme/a';\nconsole.log(new Service(), make());",
    });
    expect(files['libs/kit/src/lib/service.ts']).toContain('/** The service. */\n@named\nexport class Service');
    expect(files['libs/a/src/index.ts']).not.toContain('@named');
  });

  it('keeps a cycle working that a barrel kept in order', async () => {
    await moved('libs/a/src/index.ts#Shape', {
      'libs/a/src/index.ts': "export * from './shape';\nexport * from './circle';\nexport const other = 1;",
      'libs/a/src/shape.ts':
        "import { Circle } from './index';\nexport class Shape { static unit = (): Shape => new Circle(); }",
      'libs/a/src/circle.ts': "import { Shape } from './index';\nexport class Circle extends Shape { radius = 1; }",
      [MAIN]: "import { Shape } from '@acme/a';\nconsole.log(Shape.unit());",
    });
  });

  it('keeps apart two private helpers of one name', async () => {
    const file = (name) =>
      `const seen = ['${name}'];\nexport const ${name} = () => seen.length;\nexport const ${name}Stays = () => seen;`;
    await moved('libs/a/src/x.ts#x,libs/a/src/y.ts#y', {
      'libs/a/src/index.ts': "export * from './x';\nexport * from './y';",
      'libs/a/src/x.ts': file('x'),
      'libs/a/src/y.ts': file('y'),
      [MAIN]: "import { x, xStays, y, yStays } from '@acme/a';\nconsole.log(x(), y(), xStays(), yStays());",
    });
  });

  it('ends a cycle whose import also takes a name that is only passed on', async () => {
    const root = tempWorkspace({
      ...scaffold('libs/a libs/b libs/c apps/web', STRICT),
      'libs/a/src/index.ts':
        "import { b } from '@acme/b';\nexport { c as id } from '@acme/c';\nexport const one = 1;\nexport const a = () => b();",
      'libs/b/src/index.ts': "import { id, one } from '@acme/a';\nexport const b = (): number => id + one;",
      'libs/c/src/index.ts': 'export const c = 2;',
      [MAIN]: "import { a } from '@acme/a';\nconsole.log(a());",
    });
    await runCommand(root, findingsOf(root, 'project-cycle')[0].suggestions[0].command);
    expect(filesIn(root)['libs/b/src/index.ts']).toContain("import { c as id } from '@acme/c';");
    expect(await outputOf(root, MAIN)).toEqual([`${MAIN}: 3`]);
    expect(findingsOf(root)).toEqual([]);
  });

  it('takes from other files only what it needs, past their barrels', async () => {
    const files = await moved('libs/a/src/total.ts', {
      'libs/a/src/index.ts':
        "export * from './total';\nexport * from './config';\nexport { tax as vat } from '@acme/b';\n",
      'libs/a/src/config.ts':
        'export interface Line { cents: number }\nexport const rate = 100;\nexport const title = "shop";\n',
      'libs/a/src/total.ts':
        "import { type Line, rate, vat } from './index';\nexport const total = (line: Line) => (line.cents / rate) * vat;\n",
      'libs/b/src/index.ts': 'export const tax = 2;\n',
      [MAIN]: "import { title, total } from '@acme/a';\nconsole.log(title, total({ cents: 50 }));",
    });
    expect(files['libs/kit/src/lib/total.ts']).toContain("import { tax as vat } from '@acme/b';");
    expect(files['libs/a/src/config.ts']).toContain('export const title');
    expect(files['libs/a/src/index.ts']).toContain("export { total } from '@acme/kit';");
  });
});

describe('importers', () => {
  const money = {
    'libs/a/src/money.ts':
      'export interface Money { cents: number }\nexport const zero = 0;\nexport default function (cents: number) { return cents / 100; }\n',
  };

  it('are rewritten in every form', async () => {
    const files = await moved('libs/a/src/money.ts', {
      ...money,
      'libs/a/src/index.ts': [
        "export * from './money';",
        "export * as all from './money';",
        "export { default as euros, type Money as Cash } from './money';",
        "export * from './uses';",
      ].join('\n'),
      'libs/a/src/uses.ts': [
        "import format, { zero as none } from './money';",
        "import type { Money } from './money';",
        "import * as some from './money';",
        "import * as every from './money';",
        "import './money';",
        "type Lazy = import('./money').Money;",
        "type Whole = typeof import('./money');",
        'export const use = async (money: Money & Lazy) => {',
        "  const { zero } = await import('./money');",
        "  const whole: Whole = await import('./money');",
        "  const made = await import('./money').then((m) => m.default(300));",
        '  return [format(money.cents), none, some.zero, Object.keys(every).sort(), zero, Object.keys(whole).sort(), made];',
        '};',
      ].join('\n'),
      [MAIN]:
        "import { all, type Cash, euros, use, zero } from '@acme/a';\nconst cash: Cash = { cents: 1 };\nvoid use(cash).then((used) => console.log(used, all.zero, euros(5), zero));",
    });
    expect(files['libs/a/src/money.ts']).toBeUndefined();
    expect(files['libs/a/src/uses.ts']).toContain("const { zero } = await import('@acme/kit');");
  });

  it('keep their quotes, line ends, byte-order mark and layout', async () => {
    const files = await moved('libs/a/src/index.ts#two', {
      'libs/a/src/index.ts': 'export const one = 1\r\nexport const two = 2\r\nexport const three = 3\r\n',
      [MAIN]:
        '\uFEFFimport {\r\n\tone, // first\r\n\ttwo,\r\n\tthree,\r\n} from "@acme/a"\r\n\r\nconsole.log( one,two , three )\r\n',
    });
    expect(files[MAIN]).toBe(
      '\uFEFFimport {\r\n\tone, // first\r\n\tthree,\r\n} from "@acme/a"\r\nimport { two } from "@acme/kit"\r\n\r\nconsole.log( one,two , three )\r\n',
    );
    expect(files['libs/kit/src/lib/two.ts']).toBe('export const two = 2\r\n');
  });

  it('find a file in the place of an entry point that moved whole', async () => {
    const files = await moved('libs/a/src/index.ts', {
      'libs/a/src/index.ts': money['libs/a/src/money.ts'],
      [MAIN]: "import euros from '@acme/a';\nconsole.log(euros(1));",
    });
    expect(files['libs/a/src/index.ts']).toContain("as default } from '@acme/kit';");
  });

  it('go on loading the old file for its side effects, or are told that they cannot', async () => {
    const files = await moved('libs/a/src/index.ts#one', {
      'libs/a/src/index.ts':
        "import { b } from '@acme/b';\nexport const one = 1;\nexport const two = () => b() + 1;\nconsole.log('loaded');",
      'libs/b/src/index.ts': "import { one } from '@acme/a';\nexport const b = (): number => one;",
      [MAIN]: "import { one } from '@acme/a';\nconsole.log(one);",
    });
    expect(files[MAIN]).toContain("import '@acme/a';\nimport { one } from '@acme/kit';");
    expect(files.log).toContain(
      'Loading libs/b/src/index.ts will no longer run the side effects of libs/a/src/index.ts',
    );
  });

  it('get .js extensions under nodenext', async () => {
    const compiler = { ...STRICT, module: 'nodenext', moduleResolution: 'nodenext' };
    const files = await moved(
      'libs/a/src/index.ts#double',
      {
        'libs/a/src/two.ts': 'export const two = 2;\n',
        'libs/a/src/index.ts':
          "import { two } from './two.js';\nexport const double = (n: number) => n * two;\nexport const one = 1;\n",
        [MAIN]: "import { double } from '@acme/a';\nconsole.log(double(4));",
      },
      { compiler },
    );
    expect(files['libs/kit/src/lib/double.ts']).toContain("from './two.js'");
  });
});

describe('companions', () => {
  const card = {
    'libs/a/src/index.ts': "export * from './card/card';\n",
    'libs/a/src/card/card.ts': "export const card = { templateUrl: './card.html', styleUrls: ['./card.scss'] };\n",
    'libs/a/src/card/card.html': '<p></p>',
    'libs/a/src/card/card.scss': "@use '../styles/colours';\np { background: url(dot.png?v=1); }",
    'libs/a/src/card/dot.png': 'png',
    'libs/a/src/styles/_colours.scss': '$red: red;',
    'libs/a/src/styles/page.scss': "@use 'colours';",
    'libs/a/src/card/card.spec.ts': "import { card } from './card';\nconsole.log(card);\n",
    [MAIN]: "import { card } from '@acme/a';\nconsole.log(card);",
  };

  it('are specs, templates and styles, and a style that others use is copied', async () => {
    const files = await moved('libs/a/src/card/card.ts', card);
    expect(Object.keys(files).filter((path) => /^libs\/(?:a|kit)\/src/.test(path))).toEqual([
      'libs/a/src/index.ts',
      'libs/a/src/styles/_colours.scss',
      'libs/a/src/styles/page.scss',
      'libs/kit/src/index.ts',
      'libs/kit/src/lib/card/card.html',
      'libs/kit/src/lib/card/card.scss',
      'libs/kit/src/lib/card/card.spec.ts',
      'libs/kit/src/lib/card/card.ts',
      'libs/kit/src/lib/card/dot.png',
      'libs/kit/src/lib/styles/_colours.scss',
    ]);
    expect(files.log).toContain('Copied and not moved');
  });

  it('leave behind a spec that needs code which stays', async () => {
    const files = await moved('libs/a/src/card', {
      ...card,
      'libs/a/src/page.ts': 'export const page = 1;',
      'libs/a/src/card/card.spec.ts':
        "import { page } from '../page';\nimport { card } from './card';\n// jest.mock('./card');\nconsole.log(card, page);\n",
    });
    expect(files['libs/a/src/card/card.spec.ts']).toContain(
      "import { card } from '@acme/kit';\n// jest.mock('@acme/kit');",
    );
    expect(files.log).toContain('Left in place');
  });

  it('include components, with their importers', async () => {
    const root = tempWorkspace({
      ...scaffold('libs/a apps/web'),
      'libs/a/src/index.ts': "export { default as Card } from './Card.vue';\nexport const one = 1;\n",
      'libs/a/src/Card.vue':
        '<script setup lang="ts">\nimport { one } from \'./index\';\n</script>\n<template>{{ one }}</template>\n<style src="./card.css"></style>\n',
      'libs/a/src/card.css': 'p {}',
      'apps/web/src/App.vue':
        "<template><Card /></template>\n<script setup>\nimport { Card } from '@acme/a';\n</script>\n",
    });
    await runSharedLib(root, { name: 'kit', move: 'libs/a/src/Card.vue' });
    const files = filesIn(root);
    expect(files['apps/web/src/App.vue']).toContain("import { Card } from '@acme/kit';");
    expect(files['libs/kit/src/lib/card.css']).toBe('p {}');
    expect(findingsOf(root, 'unresolved', 'project-cycle')).toEqual([]);
  });
});

describe('microfrontends', () => {
  const shop = (main) => ({
    ...scaffold('apps/cart apps/catalog'),
    'apps/cart/module-federation.config.ts':
      "export default { name: 'cart', remotes: ['catalog'], exposes: { './Store': './src/store.ts' } };\n",
    'apps/cart/src/store.ts': 'export const items: string[] = [];\n',
    'apps/cart/src/main.ts':
      "import { items } from './store';\nvoid import('catalog/Page').then((page) => page.show(items));\n",
    'apps/catalog/module-federation.config.ts':
      "export default {\n  name: 'catalog',\n  remotes: [\n    ['cart', 'http://localhost:4201'],\n    'search',\n  ],\n  exposes: { './Page': './src/page.ts' },\n};\n",
    'apps/catalog/src/page.ts':
      "import { items } from './items';\nexport const show = (more: string[]) => [...items, ...more].join(' and then there is a long text, which makes this the dearer side to move');\n",
    'apps/catalog/src/items.ts': "export const items = ['tea'];\n",
    'apps/catalog/src/main.ts': main,
  });

  it('hear of no state in a component that only has a display name', async () => {
    const files = shop("import { items } from 'cart/Store';\nitems();\n");
    const root = tempWorkspace({
      ...files,
      'apps/cart/src/store.ts': "export const items = () => 1;\nitems.displayName = 'Items';\n",
    });
    expect(findingsOf(root, 'federation-cycle')[0].suggestions[0].message).toMatch(/That ends the cycle\.$/);
  });

  it('lose the remote that they no longer use, keep their exposes, and hear of state that is now bundled twice', async () => {
    const root = tempWorkspace(
      shop(
        "import { loadRemote } from '@module-federation/runtime';\nconst { items } = await loadRemote<typeof import('cart/Store')>('cart/Store');\nitems.push('tea');\n",
      ),
    );
    const [{ suggestions }] = findingsOf(root, 'federation-cycle');
    expect(suggestions[0].message).toContain('singleton');
    const log = await runCommand(root, suggestions[0].command);
    const files = filesIn(root);
    expect(log).toContain('items holds mutable state, and cart and catalog would each bundle a copy');
    expect(files['apps/catalog/src/main.ts']).toBe(
      "const { items } = await import('@acme/shared-store');\nitems.push('tea');\n",
    );
    expect(files['apps/catalog/module-federation.config.ts']).toContain("remotes: [\n    'search',\n  ],");
    expect(files['apps/cart/src/store.ts']).toBe("export { items } from '@acme/shared-store';\n");
    expect(findingsOf(root)).toEqual([]);
  });
});

describe('it refuses, and changes nothing, for', () => {
  it('a name clash', async () => {
    const message = await refused('libs/a/src/x.ts,libs/a/src/y.ts', {
      'libs/a/src/x.ts': 'export const format = 1;',
      'libs/a/src/y.ts': 'export const format = 2;',
      'libs/a/src/index.ts': "export { format as x } from './x';\nexport { format as y } from './y';",
    });
    expect(message).toContain('two things named format, from libs/a/src/x.ts and libs/a/src/y.ts');
  });

  it('a new cycle', async () => {
    const message = await refused('libs/a/src/index.ts#a', {
      'libs/a/src/index.ts': "import { b } from '@acme/b';\nexport const a = () => b;",
      'libs/b/src/index.ts': "import { a } from '@acme/a';\nexport const b = 1, c = a;",
    });
    expect(message).toContain('the cycle kit → b → kit, since libs/a/src/index.ts needs b from "@acme/b"');
  });

  it.each([
    [{ directory: 'libs/a' }, 'libs/a exists already'],
    [{ directory: '../out' }, 'not a folder inside the workspace'],
    [{ name: 'b', directory: 'libs/c' }, 'a project named b'],
    [{ importPath: '@acme/b' }, '"@acme/b" is imported from elsewhere'],
    [{ layer: 'util' }, 'has no layer "util"'],
    [{ move: 'libs/a/src/indx.ts' }, 'Did you mean "libs/a/src/index.ts"?'],
    [{ move: 'libs/a/src/index.ts#valu' }, 'Did you mean "value"?'],
    [{ move: 'libs/a/src/old.js' }, 'exports through CommonJS'],
    [{ move: 'libs/a/src/pages.ts' }, 'imports files by a pattern'],
    [{ move: 'libs/a/src/job.ts' }, 'needs libs/a/src/job.ts to be where it is'],
    [{ move: 'libs/a/src/broken.ts' }, 'libs/a/src/broken.ts:1 has an error'],
  ])('%j', async (options, cause) => {
    const files = {
      'libs/a/src/index.ts': "export const value = new Worker(new URL('./job.ts', import.meta.url));",
      'libs/a/src/job.ts': 'export const job = 1;',
      'libs/a/src/old.js': 'module.exports = 1;',
      'libs/a/src/pages.ts': "export const pages = import.meta.glob('./j*.ts');",
      'libs/a/src/broken.ts': 'export const = ;',
    };
    expect(await refused(undefined, files, options)).toContain(cause);
  });
});
