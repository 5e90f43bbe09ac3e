import { type Files, scaffold, workspaceOf } from '@nx-strata/testing';
import fc from 'fast-check';

const RUNTIME = "import { loadRemote, registerRemotes, init } from '@module-federation/enhanced/runtime';\n";
const ANGULAR = "import { loadRemoteModule } from '@angular-architects/module-federation';\n";
const CART = 'apps/cart/src/app.ts';
const MAIN = 'apps/shell/src/main.tsx';

/** The federated edges, and then the calls that could not be read. */
function usesOf(main: string, files: Files = {}, remotes = '[]') {
  const { graph } = workspaceOf({
    ...scaffold('apps/shell apps/cart apps/shell-e2e libs/kit'),
    'apps/shell/module-federation.config.ts': `export default { name: 'shell', remotes: ${remotes} };`,
    'apps/cart/vite.config.ts': `import { federation } from '@module-federation/vite';
      export default { server: { port: 4201 }, plugins: [federation({ name: 'my_cart', exposes: { './App': './src/app.ts' } })] };`,
    [CART]: 'export default 1;',
    [MAIN]: main,
    ...files,
  });
  const place = (file: string, line: number) => `${file === MAIN ? '' : `${file}:`}${line}`;
  return [
    ...graph.files.flatMap(({ imports }) =>
      imports
        .filter(({ federated }) => federated)
        .map(
          ({ from, line, target, specifier, kind }) => `${place(from.path, line)} ${target?.path ?? specifier} ${kind}`,
        ),
    ),
    ...(graph.federation.unread ?? []).map(({ file, line, part }) => `${place(file, line)} unknown ${part}`),
  ];
}

describe('imports of a remote', () => {
  it.each([
    ["import App from 'cart/App'; App;", "['cart']", 'runtime'],
    ["import type App from 'myCart/App';", '[]', 'type'],
    ["import('my-cart/App');", '[]', 'lazy'],
    ["export * from '@shop/basket/App';", "{ '@shop/basket': 'my_cart@/r.js' }", 'runtime'],
    ["import 'remote/App';", "{ remote: 'http://localhost:4201/assets/remoteEntry.js' }", 'runtime'],
  ])('links %s', (code, remotes, kind) => {
    expect(usesOf(code, {}, remotes)).toEqual([`1 ${CART} ${kind}`]);
  });

  it('links through a tsconfig path, to the source or to generated types', () => {
    const paths = (target: string) => ({
      'tsconfig.base.json': { compilerOptions: { paths: { 'cart/App': [target] } } },
      'types/cart/App.d.ts': 'export default 1;',
    });
    for (const target of [`./${CART}`, './types/cart/App.d.ts']) {
      const code = "import A from 'cart/App'; A;\nimport type B from 'cart/App';\nimport('cart/App');";
      expect(usesOf(code, paths(target), "['cart']")).toEqual([
        `1 ${CART} runtime`,
        `2 ${CART} type`,
        `3 ${CART} lazy`,
      ]);
    }
  });

  it('leaves a remote outside the workspace external, even under the name of a project', () => {
    expect(usesOf("import 'cart/App';", {}, "{ cart: 'theirs@https://example.com/r.js' }")).toEqual([
      '1 cart/App runtime',
    ]);
  });

  it('leaves alone a package or a folder that is named like a remote', () => {
    expect(
      usesOf("import 'my-cart/App'; import('my-cart/App');", { 'package.json': { dependencies: { 'my-cart': '1' } } }),
    ).toEqual([]);
    const local = {
      'apps/shell/tsconfig.json': { compilerOptions: { baseUrl: 'src' } },
      'apps/shell/src/cart/total.ts': '',
    };
    expect(usesOf("import 'cart/total';", local, "['cart']")).toEqual([]);
  });
});

describe('loader calls', () => {
  it.each([
    [RUNTIME, "loadRemote('cart/App');"],
    [RUNTIME, "const ID = { cart: 'cart' } as const; export const f = () => loadRemote(`${ID.cart}/App`);"],
    [RUNTIME, "['cart'].map((name) => loadRemote(name + '/App'));"],
    [RUNTIME, "registerRemotes([{ name: 'my_cart', alias: 'b', entry: '/r.js' }]); loadRemote('b/App');"],
    [RUNTIME, "init({ name: 's', remotes: [{ name: 'my_cart', alias: 'b', entry: '/r.js' }] }).loadRemote('b/App');"],
    [ANGULAR, "loadRemoteModule('cart', './App');"],
    [ANGULAR, "loadRemoteModule({ type: 'manifest', remoteName: 'cart', exposedModule: './App' });"],
    [ANGULAR, "loadRemoteModule({ remoteEntry: 'http://localhost:4201/remoteEntry.js', exposedModule: './App' });"],
    [ANGULAR, "loadRemoteModule({ remoteEntry: `${cdn}/cart/remoteEntry.js`, exposedModule: './App' });"],
    ["import { __federation_method_getRemote as get } from 'virtual:__federation__';\n", "get('cart', './App');"],
    ['\n', "export const routes = [{ component: Wrapper, data: { remoteName: 'cart', exposedModule: './App' } }];"],
    ['\n', "class Page { constructor(private widgets: Widgets) {} show() { this.widgets.open('cart', 'App'); } }"],
    ['\n', 'export const page = () => <Remote scope="cart" module="./App" />;'],
    ["import plugin from '@module-federation/retry-plugin';", `${RUNTIME}loadRemote('cart/App');`],
  ])('links %s%s', (imports, code) => {
    expect(usesOf(imports + code)).toEqual([`2 ${CART} lazy`]);
  });

  it('finds a call wherever it stands', () => {
    const contexts = [
      'function f() { $ }',
      'if (flags.on) { $ }',
      'if (flags.on) return; $',
      'flags.on && (() => { $ })();',
      'flags.on ? run(function () { $ }) : 0;',
      'for (const item of empty) { $ }',
      'for (let i = 0; i < 0; i++) { $ }',
      'while (run(() => { $ }));',
      'switch (kind) { case 1: break; default: { $ } }',
      'try {} catch { $ }',
      'try { return; } finally { $ }',
      'throw run(() => { $ });',
      '@Module({ routes: [() => { $ }] }) class A {}',
      'class B { static { run(() => { $ }); } }',
      'class C { get value() { $ } }',
      'class D extends mix(() => { $ }) { }',
      'html`${() => { $ }}`;',
      'run(<div onClick={() => { $ }} />);',
      'run(<A.B>{list.map(() => { $ })}</A.B>);',
      'run(({ a = () => { $ } }) => a);',
    ];
    const nesting = fc.array(fc.constantFrom(...contexts), { minLength: 1, maxLength: 3 });
    const property = fc.property(nesting, (chosen) => {
      const body = chosen.reduce((inner, outer) => outer.replace(' $', () => ` ${inner}`), "loadRemote('cart/App');");
      const code = `${RUNTIME}const flags = { on: false }, empty = []; export function main() { ${body} }`;
      expect(usesOf(code)).toEqual([`2 ${CART} lazy`]);
    });
    fc.assert(property, { seed: 3, numRuns: 80, examples: contexts.map((one) => [[one]]) });
  });

  it.each([
    ['export const open = (part) => () => loadRemote(`cart/${part}`);', "open('App');"],
    ["const inner = (id) => loadRemote(id); export const open = (name) => inner(name + '/App');", "open('cart');"],
    [
      'export class open { show(id) { return loadRemote(id); } }',
      "class P { w = inject(open); f() { this.w.show('cart/App'); } }",
    ],
    [
      'export function open({ id }) { useEffect(() => { loadRemote(id); }); }',
      "const Open = open; <Open id='cart/App' />;",
    ],
    ["const IDS = { a: 'cart/App', b: 'other/App' }; export const open = (key) => loadRemote(IDS[key]);", "open('a');"],
    [
      "export async function open(scope, key) { await __webpack_init_sharing__('default'); return window[scope].get(key); }",
      "open('my_cart', './App');",
    ],
  ])('places the use at the caller of %s', (wrapper, call) => {
    const files = { 'libs/kit/src/index.ts': "export * from './open';", 'libs/kit/src/open.ts': RUNTIME + wrapper };
    expect(usesOf(`import { open } from '@acme/kit';\n${call}`, files)).toEqual([`2 ${CART} lazy`]);
  });

  it('places a complete call in its own file, and not at its callers', () => {
    const files = { 'libs/kit/src/index.ts': `${RUNTIME}export const cart = () => loadRemote('cart/App');` };
    const main = "import { cart } from '@acme/kit'; cart(); // not loadRemote";
    expect(usesOf(main, files)).toEqual([`libs/kit/src/index.ts:2 ${CART} lazy`]);
  });

  it('takes names from a manifest, which is no use by itself', () => {
    const manifest = { 'apps/shell/public/mf.manifest.json': { basket: 'http://localhost:4201/remoteEntry.js' } };
    expect(usesOf('', manifest)).toEqual([]);
    expect(usesOf(`${ANGULAR}loadRemoteModule('basket', './App');`, manifest)).toEqual([`2 ${CART} lazy`]);
  });

  it.each([
    "console.log('cart', 'App');",
    "t('cart', 'App'); analytics.track('cart', 'App');",
    "router.go('cart/App');",
    "open('cart', 'app');",
    "const label = (a, b) => `${a}: ${b}`; label('cart', 'App');",
    "import { loadRemote } from 'translations'; loadRemote(url);",
    "__webpack_init_sharing__('default'); headers.get('x'); export const f = (query) => query.get(key);",
    "// loadRemote('cart/App')",
  ])('sees no use in %s', (code) => {
    expect(usesOf(code)).toEqual([]);
  });

  it('does not take an app that names itself for a use', () => {
    expect(usesOf('', { [CART]: "select('cart', 'App');" })).toEqual([]);
  });

  it('does not read an e2e project', () => {
    expect(usesOf('', { 'apps/shell-e2e/src/page.ts': "visit('cart', 'App');" })).toEqual([]);
  });

  it.each([
    ['loadRemote(location.hash);', ['2 unknown remote']],
    ['fetch(url).then((list) => list.map(({ id }) => loadRemote(id)));', ['2 unknown remote']],
    ['loadRemote(`cart/${location.hash}`);', ['2 cart/* lazy', '2 unknown module']],
    [
      "const open = (id) => loadRemote(id);\nopen('cart/App');\nopen(location.hash);",
      [`3 ${CART} lazy`, '4 unknown remote'],
    ],
    ["loadRemote('theirs/App');", ['2 theirs/App lazy']],
  ])('says what it cannot know in %s', (code, expected) => {
    expect(usesOf(RUNTIME + code)).toEqual(expected);
  });
});

describe('single-spa', () => {
  const files = {
    'apps/shell/src/index.ejs': `<% if (isLocal) { %><script type="systemjs-importmap">
      { "imports": { "@acme/nav": "//localhost:8500/acme-nav.js", "react": "https://unpkg.com/react" } }</script><% } %>`,
    'apps/nav/project.json': { name: 'nav' },
    'apps/nav/src/acme-nav.tsx': 'export {};',
  };
  it.each([
    ["import { menu } from '@acme/nav'; menu;", 'runtime'],
    ["System.import('@acme/nav');", 'lazy'],
    ["spa.registerApplication({ name: '@acme/nav', app: () => System.import('@acme/nav') });", 'lazy'],
    ["spa.registerApplication('@acme/nav', () => import(url));", 'lazy'],
    [
      'constructApplications({ routes: constructRoutes(`<application name="@acme/nav"/>`), loadApp: (a) => System.import(a.name) });',
      'lazy',
    ],
  ])('links %s', (code, kind) => {
    expect(usesOf(`import * as spa from 'single-spa';\n${code}`, files)).toEqual([
      `2 apps/nav/src/acme-nav.tsx ${kind}`,
    ]);
  });
});
