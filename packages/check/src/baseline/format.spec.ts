import { StrataError } from '@nx-strata/model';
import { REPO, tempWorkspace } from '@nx-strata/testing';
import fc from 'fast-check';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { byKey, type Entry } from './entries';
import { formatBaseline, parseBaseline } from './format';

const name = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('__proto__', 'constructor', '10', '9', 'a.ts'));
const entries = fc
  .array(
    fc.record({
      rule: fc.constantFrom('layer', 'file-cycle'),
      from: name,
      to: name,
      kind: fc.constantFrom('runtime', 'type'),
    }),
  )
  .map((list) => [...byKey(list.map((entry) => ({ ...entry })) as Entry[]).values()]);
const layer = (from: string, to = 'libs/ui/src/index.ts'): Entry => ({ rule: 'layer', from, to, kind: 'runtime' });

it('reads what it writes, and writes it the same in any order', () => {
  fc.assert(
    fc.property(entries, (list) => {
      const text = formatBaseline(list);
      expect(byKey(parseBaseline('b.json', text))).toEqual(byKey(list));
      expect(formatBaseline(list.toReversed())).toBe(text);
    }),
    { seed: 7 },
  );
});

it('refuses a file that was cut short, wherever that was', () => {
  const text = formatBaseline([layer('a.ts'), layer('b.ts')]).trimEnd();
  for (let length = 0; length < text.length; length++)
    expect(() => parseBaseline('b.json', text.slice(0, length))).toThrow(/^b\.json:\d+:\d+: /);
});

it('reads any damaged file or explains why not', () => {
  const damaged = fc
    .tuple(entries, fc.nat(), fc.nat(20), fc.oneof(fc.string(), fc.json()))
    .map(([list, at, length, inserted]) => {
      const text = formatBaseline(list);
      return text.slice(0, at % text.length) + inserted + text.slice((at % text.length) + length);
    });
  const misshapen = fc.jsonValue().map((value) => JSON.stringify({ version: 1, rules: { layer: value } }));
  fc.assert(
    fc.property(fc.oneof(damaged, misshapen, fc.json()), (text) => {
      try {
        return parseBaseline('b.json', text).every(({ kind }) => typeof kind === 'string');
      } catch (error) {
        return error instanceof StrataError && /^b\.json:\d+:\d+: /.test(error.message);
      }
    }),
    { seed: 7, numRuns: 500 },
  );
});

it.each([
  ['{\n<<<<<<< ours\n}', 'b.json:2:1: The baseline has a merge conflict'],
  ['{ "version": 2 }', 'b.json:1:3: The baseline has version 2'],
  ['{ "version": 1 }', '"rules" must be an object'],
  ['{ "version": 1, "rules": { "layr": {} } }', 'Did you mean "layer"?'],
  ['{ "version": 1, "rules": { "layer": { "a": { "b": 1 } } } }', '1 is not a kind of layer'],
  ['{ "version": 1, "rules": { "layer": { "a": {}, "a": {} } } }', 'b.json:1:48: "a" is in the baseline twice'],
])('explains %j', (text, message) => {
  expect(() => parseBaseline('b.json', text)).toThrow(message);
});

it('merges changes to different files without a conflict', () => {
  const base = ['a.ts', 'c.ts', 'e.ts', 'g.ts'].map((from) => layer(from));
  const root = tempWorkspace({
    base: formatBaseline(base),
    ours: formatBaseline([...base.slice(1), layer('c.ts', 'x.ts')]),
    theirs: formatBaseline([...base, layer('f.ts'), layer('z.ts')]),
  });
  const merged = spawnSync('git', ['merge-file', '-p', 'ours', 'base', 'theirs'], { cwd: root, encoding: 'utf8' });
  expect(merged.stdout).toBe(formatBaseline([...base.slice(1), layer('c.ts', 'x.ts'), layer('f.ts'), layer('z.ts')]));
});

it('is left alone by Prettier', () => {
  const input = formatBaseline([layer(`libs/${'long/'.repeat(30)}a.ts`, `libs/${'long/'.repeat(30)}b.ts`)]);
  const prettier = join(REPO, 'node_modules/prettier/bin/prettier.cjs');
  expect(spawnSync(process.execPath, [prettier, '--parser=json'], { input, encoding: 'utf8' }).stdout).toBe(input);
});
