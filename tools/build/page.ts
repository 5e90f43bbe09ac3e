import { build } from 'esbuild';
import { readFileSync } from 'node:fs';

/** What the page bundles. Every report is a copy of them, so it carries their notices. */
const BUNDLED = ['@dagrejs/dagre', '@dagrejs/graphlib'];

/** Bundles the HTML report's page into dist/. */
export async function buildPage(): Promise<void> {
  const notices = BUNDLED.map((name) => `${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8').trim()}`);
  await build({
    entryPoints: [
      { in: 'packages/report/page/main.ts', out: 'page' },
      { in: 'packages/report/page/styles/page.css', out: 'page' },
    ],
    outdir: 'dist',
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2022',
    legalComments: 'none',
    // A browser hashes the script after turning CRLF into LF, and the report's policy names that hash.
    banner: { js: `/*!\n${notices.join('\n\n').replaceAll('\r', '')}\n*/` },
    logLevel: 'warning',
  });
}
