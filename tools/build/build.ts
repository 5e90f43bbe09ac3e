// Builds dist/: a CommonJS file per package, so that a run loads only the stages that it uses.
import { build, type Plugin } from 'esbuild';
import { createHash } from 'node:crypto';
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join, posix, resolve } from 'node:path';
import { buildPage } from './page';
import { buildTypes } from './types';

process.chdir(resolve(__dirname, '../..'));

const SHELLS = ['cli', 'nx-plugin'];
const NX_SOURCE = 'packages/nx-plugin/src';

/** esbuild exports through getters, which cost a call on every use from another package. */
const PLAIN_EXPORTS = "module.exports = Object.defineProperty({ ...module.exports }, '__esModule', { value: true });";

function filesIn(folder: string): string[] {
  if (!existsSync(folder)) return [];
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return names.map((name) => name.replaceAll('\\', '/')).sort();
}

/** Each output file, without its extension, with its source. */
function entryPoints(): [string, string][] {
  const libraries = readdirSync('packages').filter(
    (name) => !SHELLS.includes(name) && existsSync(`packages/${name}/src/index.ts`),
  );
  const nxEntries = filesIn(NX_SOURCE).filter((file) => /^plugin\.ts$|\/(?:executor|batch|generator)\.ts$/.test(file));
  const entries: [string, string][] = [
    ...libraries.map((name): [string, string] => [name, `packages/${name}/src/index.ts`]),
    ...nxEntries.map((file): [string, string] => [file.replace(/\.ts$/, ''), `${NX_SOURCE}/${file}`]),
    ['cli', 'packages/cli/src/main.ts'],
    ['index', 'packages/check/src/api.ts'],
    ['worker', 'packages/check/src/worker.ts'],
  ];
  return entries.filter(([, source]) => existsSync(source));
}

/** Points `@nx-strata/model` at dist/model.js, and leaves other packages to node_modules. */
function externals(output: string): Plugin {
  return {
    name: 'externals',
    setup(bundler) {
      bundler.onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
        if (kind === 'entry-point') return undefined;
        const own = /^@nx-strata\/(.+)/.exec(path)?.[1];
        return { path: own ? `./${posix.relative(dirname(output), `${own}.js`)}` : path, external: true };
      });
    },
  };
}

/** Changes with anything that can change a cached fact. */
function buildId(): string {
  const sources = filesIn('packages').filter((file) => /\/src\/.*(?<!\.spec)\.ts$/.test(file));
  const hash = createHash('sha1').update(readFileSync('package.json'));
  for (const file of sources) hash.update(readFileSync(join('packages', file)));
  return hash.digest('hex').slice(0, 16);
}

async function main(): Promise<void> {
  rmSync('dist', { recursive: true, force: true });
  const define = { STRATA_BUILD: JSON.stringify(buildId()) };
  await Promise.all(
    entryPoints().map(([output, source]) =>
      build({
        entryPoints: [source],
        outfile: `dist/${output}.js`,
        bundle: true,
        platform: 'node',
        target: 'node20',
        define,
        plugins: [externals(output)],
        footer: { js: PLAIN_EXPORTS },
        logLevel: 'warning',
      }),
    ),
  );
  for (const file of filesIn(NX_SOURCE).filter((name) => name.endsWith('/schema.json')))
    cpSync(`${NX_SOURCE}/${file}`, `dist/${file}`);
  cpSync('packages/workspace/src/config/strata.schema.json', 'dist/strata.schema.json');
  chmodSync('dist/cli.js', 0o755);
  await Promise.all([buildPage(), buildTypes()]);
}

void main();
