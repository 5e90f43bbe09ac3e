/**
 * SvelteKit and Nuxt write their tsconfig on first run, so a fresh clone lacks it. These stand in,
 * with the aliases that those frameworks have by default.
 */
export function standInFor(file: string): Record<string, unknown> | undefined {
  const config = (paths: Record<string, string[]>): Record<string, unknown> => ({
    compilerOptions: { module: 'esnext', verbatimModuleSyntax: true, paths },
    include: ['..'],
  });
  if (/(?:^|\/)\.svelte-kit\/tsconfig\.json$/.test(file))
    return config({ $lib: ['../src/lib'], '$lib/*': ['../src/lib/*'] });
  if (!/(?:^|\/)\.nuxt\/tsconfig(?:\.\w+)?\.json$/.test(file)) return undefined;
  const [source, root] = [['../app/*', '../src/*', '../*'], ['../*']];
  return config({ '~/*': source, '@/*': source, '~~/*': root, '@@/*': root });
}
