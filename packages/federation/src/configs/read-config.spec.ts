import { type Files, findingsOf, scaffold, workspaceOf } from '@nx-strata/testing';
import fc from 'fast-check';

const CART = { ...scaffold('apps/cart'), 'apps/cart/src/app.ts': '' };
const OPTIONS = `{ name: 'cart', exposes: { './App': './src/app.ts' } }`;

function summaryOf(files: Files) {
  return workspaceOf(files).graph.federation.microfrontends.map(({ name, exposes, remotes }) => ({
    name,
    exposes: exposes.map(({ key, path }) => `${key} ${path}`).sort(),
    remotes: remotes.map((remote) => `${remote.alias} ${remote.name ?? ''}`.trim()).sort(),
  }));
}

describe('configs', () => {
  it('takes no package name in a list for federation, even in a config too long to follow', () => {
    const steps = Array.from({ length: 30 }, (_, at) => `const f${at + 1} = (x) => [f${at}(x), f${at}([x])];`);
    const config = `const f0 = (x) => x;${steps.join('')} export default { plugins: f30(1), external: ['@nx/module-federation'] };`;
    expect(findingsOf({ ...CART, 'apps/cart/vite.config.ts': config })).toEqual([]);
  });

  it.each([
    ['module-federation.config.ts', `export default ${OPTIONS} satisfies object`],
    ['module-federation.config.js', `exports.config = ${OPTIONS}`],
    [
      'webpack.config.ts',
      `import { withModuleFederation } from '@nx/module-federation/angular'; export default withModuleFederation(${OPTIONS})`,
    ],
    [
      'rspack.config.ts',
      `import { NxModuleFederationPlugin as P } from '@nx/module-federation/rspack'; export default { plugins: [new P({ config: ${OPTIONS} })] }`,
    ],
    [
      'webpack.config.js',
      `const P = require('webpack/lib/container/ModuleFederationPlugin'); module.exports = { plugins: [new P(${OPTIONS})] }`,
    ],
    [
      'webpack.prod.js',
      `module.exports = (env) => ({ plugins: [new (require('webpack').container.ModuleFederationPlugin)(${OPTIONS})] })`,
    ],
    [
      'build/make.js',
      `const { ModuleFederationPlugin } = require('@module-federation/enhanced'); new ModuleFederationPlugin(${OPTIONS})`,
    ],
    [
      'vite.config.js',
      `import mf from '@originjs/vite-plugin-federation'; export default { plugins: [mf(${OPTIONS})] }`,
    ],
    [
      'rsbuild.config.ts',
      `import { pluginModuleFederation } from '@module-federation/rsbuild-plugin'; export default { plugins: [pluginModuleFederation(${OPTIONS})] }`,
    ],
    ['rsbuild.config.ts', `export default { moduleFederation: { options: ${OPTIONS} } }`],
    [
      'next.config.js',
      `const N = require('@module-federation/nextjs-mf'); module.exports = { webpack(c) { c.plugins.push(new N(${OPTIONS})); return c; } }`,
    ],
    [
      'webpack.config.js',
      `module.exports = require('@angular-architects/module-federation/webpack').withModuleFederationPlugin(${OPTIONS})`,
    ],
    [
      'federation.config.mjs',
      `import { withNativeFederation } from '@softarc/native-federation/config'; export default withNativeFederation(${OPTIONS})`,
    ],
    ['webpack.config.js', `module.exports = require('@corp/preset')(${OPTIONS})`],
  ])('reads %s (%#)', (file, text) => {
    expect(summaryOf({ ...CART, [`apps/cart/${file}`]: text })).toEqual([
      { name: 'cart', exposes: ['./App apps/cart/src/app.ts'], remotes: [] },
    ]);
  });

  it('reads a shared factory through the configs that call it', () => {
    const files = {
      ...CART,
      ...scaffold('apps/cart libs/build'),
      'libs/build/webpack.base.js': `const { ModuleFederationPlugin } = require('@module-federation/enhanced');
        module.exports = (name, exposes) => require('@nx/webpack').composePlugins((config) => {
          config.plugins.push(new ModuleFederationPlugin({ name, exposes }));
        });`,
      'apps/cart/webpack.config.js': `module.exports = require('../../libs/build/webpack.base')('cart', { App: './src/app' });`,
      'apps/cart/webpack.prod.js': `module.exports = require('./webpack.config');`,
    };
    expect(summaryOf(files)).toEqual([{ name: 'cart', exposes: ['./App apps/cart/src/app.ts'], remotes: [] }]);
    expect(findingsOf(files, 'federation-unknown')).toEqual([]);
  });

  it('exposes the pages of a Next.js app', () => {
    const [cart] = summaryOf({
      ...CART,
      'apps/cart/pages/_app.tsx': '',
      'apps/cart/pages/[id].tsx': '',
      'apps/cart/next.config.js': `const { NextFederationPlugin } = require('@module-federation/nextjs-mf');
        new NextFederationPlugin({ name: 'cart', extraOptions: { exposePages: true } });`,
    });
    expect(cart!.exposes.filter((one) => one.startsWith('./pages/'))).toEqual([
      './pages/[id] apps/cart/pages/[id].tsx',
    ]);
  });

  it.each<Files>([
    { 'apps/cart/webpack.config.js': '// no federation here\nmodule.exports = { name: "cart" };' },
    { 'apps/cart/src/gateway.ts': `import { federation } from '@apollo/federation'; federation(${OPTIONS});` },
    { 'apps/cart/src/federation.config.ts': 'export default { name: "identity provider" };' },
    { 'apps/cart/import_map.json': { imports: { cart: './src/app.ts' } } },
  ])('finds none in %j', (files) => {
    expect(summaryOf({ ...CART, ...files })).toEqual([]);
  });

  it('reads the same options however the config spells them', () => {
    type Spelling = (code: string, declare: (code: string, file?: string) => string) => string;
    const spellings: Spelling[] = [
      (code) => code,
      (code) => `(${code} as const)`,
      (code) => `(${code} satisfies unknown)`,
      (code, declare) => declare(code),
      (code, declare) => `${declare(`{ value: ${code} }`)}.value`,
      (code, declare) => `${declare(`() => (${code})`)}()`,
      (code, declare) => `${declare('function (given: unknown) { return given; }')}(${code})`,
      (code) => `(process.env.CI ? ${code} : ${code})`,
      (code) => `(undefined ?? ${code})`,
      (code) => `[${code}].map((item) => item)[0]`,
      (code) => `({ ...{ a: 0 }, ...{ a: ${code} } }).a`,
      (code, declare) => (/\bv\d/.test(code) ? code : declare(code, 'barrel')),
    ];
    const names = fc.uniqueArray(fc.constantFrom('a', 'b_c', 'Dd', 'e-f'), { maxLength: 3 });
    const choices = fc.array(fc.nat(1000), { minLength: 40, maxLength: 40 });
    const property = fc.property(names, names, choices, (exposes, remotes, picks) => {
      const [lines, shared]: [string[], string[]] = [[], []];
      const pick = <Item>(items: Item[]) => items[(picks.pop() ?? 0) % items.length]!;
      const declare = (code: string, file?: string) => {
        const name = `v${lines.length}`;
        if (file) shared.push(`export const ${name} = ${code};`);
        lines.push(file ? `import { ${name} } from '../../tools/${file}';` : `const ${name} = ${code};`);
        return name;
      };
      const spell = (code: string) => pick(spellings)(code, declare);
      const exposed = exposes.map((key) => {
        const path = spell(pick([`'./src/${key}.ts'`, `'apps/cart/src/${key}'`, `'./src/' + '${key}'`]));
        return `'${pick(['./', ''])}${key}': ${pick([path, `[${path}]`, `{ import: ${path} }`])}`;
      });
      const listed = remotes.map((alias) => {
        const address = spell(pick([`'x${alias.length}@/r.js'`, `\`x${alias.length}@\${process.env.CDN}\``]));
        return `'${alias}': ${pick([address, `[${address}]`, `{ external: ${address} }`, `{ name: 'x${alias.length}', entry: '/r.js' }`])}`;
      });
      const options = spell(
        `{ name: ${spell("'cart'")}, exposes: ${spell(`{ ${exposed} }`)}, remotes: ${spell(`{ ${listed} }`)} }`,
      );
      const files = {
        ...CART,
        ...Object.fromEntries(exposes.map((key) => [`apps/cart/src/${key}.ts`, ''])),
        'tools/barrel.ts': "export * from './values';",
        'tools/values.ts': `export {};\n${shared.join('\n')}`,
        'apps/cart/vite.config.ts': `import { federation } from '@module-federation/vite';
          ${lines.join('\n')}
          export default { plugins: [federation(${options})] };`,
      };
      expect(summaryOf(files)).toEqual([
        {
          name: 'cart',
          exposes: exposes.map((key) => `./${key} apps/cart/src/${key}.ts`).sort(),
          remotes: remotes.map((alias) => `${alias} x${alias.length}`).sort(),
        },
      ]);
    });
    fc.assert(property, { seed: 3, numRuns: 150 });
  });
});
