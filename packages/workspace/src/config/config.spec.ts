import { RULES, StrataError } from '@nx-strata/model';
import Ajv from 'ajv';
import fc from 'fast-check';
import { parseConfig } from './load-config';
import schema from './strata.schema.json';

const FULL = {
  layers: [{ name: 'ui', projects: ['tag:ui'], files: ['**'], isolated: true, bannedPackages: ['x'], maxCycleSize: 2 }],
  stacks: [{ name: 'inside', within: ['*'], layers: [{ name: 'model', files: ['src/**'] }], reason: 'why' }],
  depConstraints: [
    { sourceTag: '/^a/', onlyDependOnLibsWithTags: ['b*'], bannedExternalImports: ['react*'] },
    { allSourceTags: ['a', 'b'], notDependOnLibsWithTags: ['c'], allowedExternalImports: [] },
  ],
  allow: ['^x$', { from: 'a', to: ['b'], rules: ['layer'], reason: 'why' }],
  baseline: 'debt.json',
  microfrontends: [{ project: 'a', exposes: { './A': 'src/a.ts' } }],
  rules: { layer: 'warn', 'file-cycle': { type: 'error' } },
};

it('has a schema that agrees with the rule table', () => {
  const inSchema = Object.entries(schema.properties.rules.properties).map(([name, { description, properties }]) => [
    name,
    description,
    Object.keys(properties),
  ]);
  expect(inSchema).toEqual(
    Object.entries(RULES).map(([name, { summary, kinds }]) => [name, summary, ['default', ...kinds]]),
  );
  expect(Object.keys(RULES).filter((name) => !schema.definitions.ruleName.enum.includes(name))).toEqual([
    'unlayered',
    'syntax',
    'stale-exception',
  ]);
});

it('reads comments and trailing commas', () => {
  expect(parseConfig('s.json', '// none\n{ "ignore": ["a",], }').ignore).toEqual(['a']);
  expect(parseConfig('s.json', JSON.stringify(FULL))).toMatchObject(FULL);
});

it.each([
  ['{ "layer": [] }', 's.json:1:3: Unknown key "layer". Did you mean "layers"?'],
  ['{ "rules": { "layer": "eror" } }', 's.json:1:14: "rules.layer" must be one of off, warn, error'],
  ['{ "rules": { "layer": { "typ": "off" } } }', 'Unknown kind "typ". Did you mean "type"?'],
  ['{ "layers": [{ "name": "a" }] }', 's.json:1:14: "layers[0]" needs "projects", "files" or both.'],
  ['{ "allow": [{ "from": "a", "to": "b" }] }', 's.json:1:13: "allow[0]" needs "reason".'],
  ['{ "allow": [{ "from": [], "to": "b", "reason": "r" }] }', '"allow[0].from" must not be empty.'],
  ['{ "allow": [{ "form": "a", "to": "b", "reason": "r" }] }', 'Unknown key "form". Did you mean "from"?'],
  ['{ "allow": [{ "from": "a", "to": "b", "reason": "r", "rules": ["layr"] }] }', 'Did you mean "layer"?'],
  ['{ "allow": [1] }', '"allow[0]" must be an object or a string, not 1.'],
  ['{ "allow": ["a", "*.js"] }', 's.json:1:18: "*.js" is read as a regular expression'],
  ['{ "depConstraints": [{}] }', 'needs "sourceTag" or "allSourceTags".'],
  ['{ "depConstraints": [{ "sourceTag": "a", "allSourceTags": ["b"] }] }', 'not both.'],
  ['{ "depConstraints": [{ "sourceTag": "/(/" }] }', 's.json:1:24: "/(/" is read as a regular expression'],
  ['{ "ignore": [], "ignore": [] }', 's.json:1:17: "ignore" is given twice.'],
  ['[]', 'The config must be an object.'],
])('explains %s', (text, message) => {
  expect(() => parseConfig('s.json', text)).toThrow(message);
});

it('accepts nothing that the published schema refuses, and gives every refusal a place', () => {
  const isValid = new Ajv({ strict: false }).compile(schema);
  const slotsIn = (value): [object, string][] =>
    typeof value === 'object' ? Object.keys(value).flatMap((key) => [[value, key], ...slotsIn(value[key])]) : [];
  const key = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('0', 'a/b', '%', '~1', 'constructor', '\ud800'));
  fc.assert(
    fc.property(fc.nat(), fc.jsonValue({ maxDepth: 2 }), fc.option(key, { freq: 2 }), (at, replacement, newKey) => {
      const config = JSON.parse(JSON.stringify(FULL));
      const slots = slotsIn(config);
      const [holder, oldKey] = slots[at % slots.length];
      holder[Array.isArray(holder) ? oldKey : (newKey ?? oldKey)] = replacement;
      const text = JSON.stringify(config, null, 2);
      try {
        parseConfig('s.json', text);
      } catch (error) {
        if (!(error instanceof StrataError)) throw error;
        return /^s\.json:\d+:\d+: /.test(error.message) && !error.message.includes('"undefined"');
      }
      return isValid(JSON.parse(text)) as boolean;
    }),
    { seed: 7, numRuns: 600 },
  );
});

it('refuses an empty file, but not one with only a comment', () => {
  expect(() => parseConfig('strata.json', '\n')).toThrow('strata.json:1:1: This file is empty');
  expect(parseConfig('strata.json', '// no layers yet').exists).toBe(true);
});
