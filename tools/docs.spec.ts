import { RULES } from '@nx-strata/model';
import { GRAPH_FORMATS, REPORT_FORMATS } from '@nx-strata/report';
import { REPO, runCli } from '@nx-strata/testing';
import { parseConfig } from '@nx-strata/workspace';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const read = (path) => readFileSync(join(REPO, path), 'utf8');
const json = (path) => JSON.parse(read(path));
const PAGES = [
  'README.md',
  ...readdirSync(join(REPO, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];
const schema = json('dist/strata.schema.json');
const codeWords = (text) => [...text.matchAll(/`([^`\n]+)`/g)].map(([, word]) => word);
const missingFrom = (text, names) => names.filter((name) => !new RegExp(`[\`"\\s](?:--)?${name}[\`"\\s=]`).test(text));

test('the table of rules has every rule, with its default and its kinds', () => {
  const rows = [...read('docs/rules.md').matchAll(/^\| \[`([\w-]+)`\]\S+ \| (\w+) \| (.*) \|$/gm)].map(
    ([, rule, severity, kinds]) => {
      const named = [...(kinds.includes('import kinds') ? RULES.layer.kinds : []), ...codeWords(kinds)];
      return [rule, { severity, kinds: [...new Set(named)].sort() }];
    },
  );
  const expected = Object.entries(RULES).map(([rule, { severity, kinds }]) => [
    rule,
    { severity, kinds: kinds.toSorted() },
  ]);
  expect(Object.fromEntries(rows)).toEqual(Object.fromEntries(expected));
});

test.each(Object.keys(RULES))('the rule %s has a section of its own', (rule) => {
  const [, page] = new RegExp(`\\[\`${rule}\`\\]\\(([^#)]*)`).exec(read('docs/rules.md'));
  expect(read(`docs/${page || 'rules.md'}`)).toMatch(new RegExp(`^#+ \`?${rule}\`?$`, 'm'));
});

test("the config's tables have the schema's keys, and no others", () => {
  const tables = read('docs/configuration.md').split('| Key | Holds |').slice(1);
  const keysIn = (table) => codeWords(table.split('\n\n')[0].replace(/^(\|[^|]*).*$/gm, '$1')).sort();
  const keysOf = ({ properties }) =>
    Object.keys(properties)
      .filter((key) => key !== '$schema')
      .sort();
  expect(tables.map(keysIn)).toEqual([schema, schema.definitions.layer].map(keysOf));
});

test('every nested key of the config is documented', () => {
  const keysBelow = (node) =>
    typeof node === 'object' ? [...Object.keys(node.properties ?? {}), ...Object.values(node).flatMap(keysBelow)] : [];
  const keys = keysBelow({ ...schema, properties: { ...schema.properties, rules: {} } }).filter(
    (key) => key !== '$schema',
  );
  expect(missingFrom(PAGES.map(read).join('\n'), keys)).toEqual([]);
});

test.each([
  ['docs/ci.md', 'executors/check-cycles'],
  ['docs/adoption.md', 'generators/init'],
  ['docs/fixes.md', 'generators/shared-lib'],
  ['docs/fixes.md', 'generators/fix'],
])('%s has the options of %s', (page, name) => {
  const options = Object.entries(json(`dist/${name}/schema.json`).properties).filter(
    ([, option]) => option['x-priority'] !== 'internal',
  );
  expect(
    missingFrom(
      read(page),
      options.map(([key]) => key),
    ),
  ).toEqual([]);
});

test('every flag and format is documented', () => {
  const flags = [...runCli(['--help']).stdout.matchAll(/^ {2}--([\w-]+)/gm)].map(([, flag]) => flag);
  expect(flags).toContain('standalone');
  expect(missingFrom(read('docs/api.md'), flags)).toEqual([]);
  expect(missingFrom(read('docs/reports.md'), Object.keys({ ...REPORT_FORMATS, ...GRAPH_FORMATS }))).toEqual([]);
});

describe.each(PAGES)('%s', (page) => {
  test('its examples of strata.json are valid', () => {
    const blocks = [...read(page).matchAll(/```jsonc?\n([^]*?)```/g)].map(([, block]) => block);
    const configs = blocks.filter(
      (block) => /^(?:\/\/ strata.json\n)?\{/.test(block) && /"([\w$]+)"/.exec(block)?.[1] in schema.properties,
    );
    expect(() => configs.forEach((block) => parseConfig(page, block))).not.toThrow();
  });

  test('its links lead to a page and a heading', () => {
    const slugOf = (heading) =>
      heading
        .toLowerCase()
        .replace(/[^\w\s-]/g, '')
        .trim()
        .replaceAll(' ', '-');
    const broken = [...read(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return (
        !existsSync(join(REPO, target)) ||
        (anchor &&
          !read(target)
            .match(/^#+ .*/gm)
            .map(slugOf)
            .includes(anchor))
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
