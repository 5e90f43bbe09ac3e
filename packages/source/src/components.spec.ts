import fc from 'fast-check';
import { scan, SourceText } from '.';

const factsOf = (path, text) => scan(new SourceText(path, text));
const specifiersOf = (path, text) => factsOf(path, text).imports.map(([specifier]) => specifier);

test('Vue: both scripts, a generic with a bracket in it, and an external one', () => {
  const text = `<script lang="ts">import 'a'; export default {} // end</script><script setup lang="ts" generic="T extends Array<string>">
(await import('b'))</script><script src="./c.ts" />`;
  expect(specifiersOf('A.vue', text)).toEqual(['a', 'b', './c.ts']);
  expect(factsOf('A.vue', text).problem).toBeUndefined();
});

test('Svelte: not the scripts of the page head, nor JSON', () => {
  const text = `<svelte:head><script src="./ads.js"></script></svelte:head>
<script module>import 'a';</script><script>import 'b'; $: c = 1;</script><script type="application/ld+json">{"a": 1}</script>`;
  expect(specifiersOf('A.svelte', text)).toEqual(['a', 'b']);
});

test('Astro: the frontmatter, which may return, and bundled scripts', () => {
  const text = `---\nimport 'a';\nif (gone) return redirect('/');\n---\n<script>import 'b';</script><script is:inline>import 'c';</script>`;
  expect(specifiersOf('a.astro', text)).toEqual(['a', 'b']);
  expect(factsOf('a.astro', text).problem).toBeUndefined();
});

test('whatever markup surrounds a script, its import is found at its place and no other is', () => {
  const markup = fc.constantFrom(
    '<!-- <script>import "no"</script> -->',
    '<template><template v-if="a > b"><p>it\'s é😀</p></template><script>import "no"</script></template>',
    '<template><template #a /></template>',
    '<style>a::after { content: "<script>"; }</style>',
    '<docs>Use `<script>import "no"</script>`.</docs>',
    '\n',
    '\r\n',
  );
  fc.assert(
    fc.property(
      fc.array(markup),
      fc.array(markup),
      fc.constantFrom('', ' setup', " lang='ts'", '\n lang=tsx'),
      (before, after, attributes) => {
        const head = `${before.join('')}<script${attributes}>`;
        const { imports, problem } = factsOf('A.vue', `${head}import 'yes'</script>${after.join('')}`);
        const lines = head.split('\n');
        expect(problem).toBeUndefined();
        expect(imports.map((fact) => [fact[0], fact[3], fact[4]])).toEqual([
          ['yes', lines.length, lines.at(-1).length + 1],
        ]);
      },
    ),
    { seed: 5, numRuns: 300 },
  );
});

test('no text makes the reader throw or move an offset', () => {
  const scraps = fc.array(
    fc.constantFrom(
      '<script',
      '>',
      '</script>',
      '<template',
      '</template>',
      '"',
      "'",
      '{',
      '<!--',
      '---',
      '\n',
      ' a',
      '/',
    ),
  );
  fc.assert(
    fc.property(scraps, fc.constantFrom('a.vue', 'a.svelte', 'a.astro'), (parts, path) => {
      const file = new SourceText(path, parts.join(''));
      expect(file.script).toHaveLength(file.text.length);
      expect(scan(file).imports).toEqual([]);
    }),
    { seed: 6, numRuns: 500 },
  );
});
