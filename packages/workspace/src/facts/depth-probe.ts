import type { SourceText } from '@nx-strata/source';

export const MAX_DEPTH = 1000;

const PROBE = `
const [folder, lang, limit] = process.argv.slice(1);
const parser = require.resolve('oxc-parser', { paths: [folder] });
const { program } = require(parser).parseSync('file', require('fs').readFileSync(0, 'utf8'), { lang });
for (const open = [[program, 0]]; open.length > 0; ) {
  const [node, depth] = open.pop();
  if (depth > limit) process.exit(1);
  for (const child of Object.values(node)) if (child && typeof child === 'object') open.push([child, depth + ('type' in child)]);
}`;

/** Parses a suspect file in a process of its own, since a stack overflow in native code cannot be caught. */
export function isTooDeep({ script, dialects }: SourceText): boolean {
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const args = ['-e', PROBE, __dirname, dialects[0].lang, String(MAX_DEPTH)];
  return (
    spawnSync(process.execPath, args, { input: script, stdio: ['pipe', 'ignore', 'ignore'], timeout: 30_000 })
      .status !== 0
  );
}
