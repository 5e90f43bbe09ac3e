import { findingsOf, scaffold, tempWorkspace } from '@nx-strata/testing';
import fc from 'fast-check';
import { runCommand, runFix } from '../__tests__/generate';
import { filesIn, outputOf } from '../__tests__/program';

const PROJECTS = ['a', 'b', 'c'];
const MAIN = 'apps/web/src/main.ts';
const RUNS = Number(process.env['PROPERTY_RUNS'] ?? 8);

/** A declaration uses only earlier ones, so the code has no cycle of its own, however its files and projects do. */
const declaration = fc.record({
  project: fc.constantFrom(...PROJECTS),
  file: fc.constantFrom('index', 'one', 'two'),
  sort: fc.constantFrom('function', 'const', 'class', 'counter', 'listed'),
  uses: fc.array(fc.record({ pick: fc.nat(), by: fc.constantFrom('name', 'alias', 'namespace', 'barrel', 'type') }), {
    minLength: 1,
    maxLength: 2,
  }),
});
const workspace = fc.record({
  declarations: fc.array(declaration, { minLength: 6, maxLength: 12 }),
  verbatimModuleSyntax: fc.boolean(),
  stars: fc.boolean(),
});

function filesOf({ declarations, verbatimModuleSyntax, stars }) {
  const files = {};
  const pathOf = ({ project, file }) => `libs/${project}/src/${file}.ts`;
  const fileOf = (one) => (files[pathOf(one)] ??= { imports: [], body: [], names: [] });
  for (const project of PROJECTS) fileOf({ project, file: 'index' });
  const call = (name, { sort }) => (sort === 'class' ? `new ${name}().run()` : `${name}()`);
  declarations.forEach((own, id) => {
    const { imports, body, names } = fileOf(own);
    const terms = (id === 0 ? [] : own.uses).map(({ pick, by }, at) => {
      const [other, name, local] = [declarations[pick % id], `d${pick % id}`, `u${id}_${at}`];
      if (pathOf(other) === pathOf(own)) return call(name, other);
      const from =
        other.project !== own.project
          ? `@acme/${other.project}`
          : by === 'barrel' && own.file !== 'index'
            ? './index'
            : `./${other.file}`;
      if (by === 'namespace')
        return (imports.push(`import * as ${local} from '${from}';`), call(`${local}.${name}`, other));
      const bound = by === 'name' && !imports.some((line) => line.includes(`{ ${name} }`)) ? name : local;
      imports.push(`import { ${bound === name ? name : `${name} as ${local}`} } from '${from}';`);
      return by === 'type' ? `([] as (typeof ${bound})[]).length` : call(bound, other);
    });
    const sum = [id, ...terms].join(' + ');
    names.push(`d${id}`);
    body.push(
      {
        function: `/** Number ${id}. */\nexport function d${id}(): number {\n  return ${sum};\n}`,
        const: `const h${id} = (): number => ${sum};\nexport const d${id} = (): number => h${id}() * 2;`,
        class: `export class d${id} {\n  run(): number { return ${sum}; }\n}`,
        counter: `let n${id} = 0;\nexport const d${id} = (): number => ++n${id} + ${sum};`,
        listed: `function d${id}(): number { return ${sum}; }\nexport { d${id} };`,
      }[own.sort],
    );
  });
  for (const [path, { names }] of Object.entries(files)) {
    const [, project, file] = /libs\/(\w+)\/src\/(\w+)/.exec(path);
    if (file !== 'index')
      fileOf({ project, file: 'index' }).body.push(
        `export ${stars ? '*' : `{ ${names.join(', ')} }`} from './${file}';`,
      );
  }
  const main = declarations.map((one, id) => `import { d${id} } from '@acme/${one.project}';`);
  main.push(...declarations.map((one, id) => `console.log(${call(`d${id}`, one)});`));
  return {
    ...scaffold('libs/a libs/b libs/c apps/web', { strict: true, noUnusedLocals: true, verbatimModuleSyntax }),
    ...Object.fromEntries(
      Object.entries(files).map(([path, { imports, body }]) => [
        path,
        `${[...imports, ...body].join('\n') || 'export {};'}\n`,
      ]),
    ),
    [MAIN]: `${main.join('\n')}\n`,
  };
}

const widestCycle = (root) => findingsOf(root, 'project-cycle').sort((a, b) => b.members.length - a.members.length)[0];

it('ends generated project cycles by the printed commands, and the program prints the same', async () => {
  let ended = 0;
  await fc.assert(
    fc.asyncProperty(workspace, async (spec) => {
      const root = tempWorkspace(filesOf(spec));
      fc.pre(findingsOf(root, 'project-cycle').length > 0);
      const before = await outputOf(root, MAIN);
      for (let round = 0, finding; (finding = widestCycle(root)); round++) {
        const { suggestions, details, members } = finding;
        expect(round).toBeLessThan(4);
        if (suggestions.length === 0) return void expect(details[0]).toContain('No move helps');
        const steps = suggestions.filter(({ step }, at) => step || at === 0);
        for (const { command } of steps) await runCommand(root, command);
        expect(await outputOf(root, MAIN)).toEqual(before);
        const left = findingsOf(root, 'project-cycle', 'unresolved').flatMap((other) => other.members ?? other.file);
        expect(left.filter((name) => !PROJECTS.includes(name))).toEqual([]);
        if (steps.at(-1).message.includes('That ends the cycle'))
          expect(left.filter((name) => members.includes(name))).toEqual([]);
      }
      ended++;
    }),
    { seed: 4, numRuns: RUNS, endOnFailure: true },
  );
  expect(ended).toBeGreaterThan(RUNS * 0.7);
});

it('fixes generated file cycles without changing the output, and a second run changes nothing', async () => {
  let changed = 0;
  await fc.assert(
    fc.asyncProperty(workspace, async (spec) => {
      const root = tempWorkspace(filesOf(spec));
      const before = await outputOf(root, MAIN);
      const [, promised] = /(\d+) after/.exec(await runFix(root)) ?? [0, 0];
      const fixed = filesIn(root);
      changed += Number(JSON.stringify(filesIn(tempWorkspace(filesOf(spec)))) !== JSON.stringify(fixed));
      expect(await outputOf(root, MAIN)).toEqual(before);
      expect(findingsOf(root, 'file-cycle').flatMap(({ members }) => members)).toHaveLength(Number(promised));
      await runFix(root);
      expect(filesIn(root)).toEqual(fixed);
    }),
    { seed: 4, numRuns: RUNS, endOnFailure: true },
  );
  expect(changed).toBeGreaterThan(0);
});
