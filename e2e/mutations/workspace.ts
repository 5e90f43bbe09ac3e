// Changes outside the files of the project that is at fault.
import { type Change, imports, index, type Recipe } from './mutation';

const lowAndHigh = (a: string, b: string): string => `libs/${a}[low] libs/${b}[high]`;

function remote(name: string, remotes: string[], expose = './Page'): Change {
  const config = { name, remotes, exposes: { [expose]: './src/page.ts' } };
  return { [`apps/${name}/module-federation.config.js`]: `export default ${JSON.stringify(config)};` };
}

const page = (name: string, uses?: string): Change => ({
  [`apps/${name}/src/page.ts`]: uses ? `export const load = () => import('${uses}/Page');` : 'export {};',
});

/** `a` has a cycle that crashes only when derived.ts is not the first to load. */
const fragile = (a: string): Change => ({
  [`libs/${a}/src/base.ts`]:
    "import { Derived } from './derived';\nexport class Base { make() { return new Derived(); } }",
  [`libs/${a}/src/derived.ts`]: "import { Base } from './base';\nexport class Derived extends Base {}",
});

export const WORKSPACE_RECIPES: Recipe[] = [
  (a, b) => ({
    name: 'two branches close a federation cycle',
    rule: 'federation-cycle',
    projects: `apps/${a} apps/${b}`,
    given: { ...remote(a, [b]), ...remote(b, []), ...page(a), ...page(b) },
    changes: [page(a, b), { ...remote(b, [a]), ...page(b, a) }],
  }),
  (a, b) => ({
    name: 'one branch adds a hidden edge, and another retags its far end',
    rule: 'layer',
    projects: `libs/${a}[low] libs/${b}[low]`,
    given: {},
    changes: [
      { [index(a)]: `// nx-ignore-next-line\n${imports(b)}` },
      { [`libs/${b}/project.json`]: (project) => (project.tags = ['high']) },
    ],
  }),
  (a, b) => ({
    name: 'a remote renames an expose',
    rule: 'federation-expose',
    projects: `apps/${a} apps/${b}`,
    given: { ...remote(a, [b]), ...remote(b, []), ...page(a, b), ...page(b) },
    changes: [remote(b, [], './Renamed')],
  }),
  (a, b) => ({
    name: 'a file in no project renames an expose',
    rule: 'federation-expose',
    projects: `apps/${a} apps/${b}`,
    given: {
      ...{ ...remote(a, [b]), ...page(a, b), ...page(b) },
      [`apps/${b}/module-federation.config.js`]: `import { exposes } from '../../tools/${b}.js';\nexport default { name: '${b}', exposes };`,
      [`tools/${b}.js`]: "export const exposes = { './Page': './src/page.ts' };",
    },
    changes: [{ [`tools/${b}.js`]: "export const exposes = { './Renamed': './src/page.ts' };" }],
  }),
  (a, b) => ({
    name: 'an app loads a library in an order that crashes',
    rule: 'load-order',
    projects: `libs/${a} apps/${b}`,
    given: { ...fragile(a), [`apps/${b}/src/main.ts`]: `import '../../../libs/${a}/src/derived';` },
    changes: [{ [`apps/${b}/src/main.ts`]: `import '../../../libs/${a}/src/base';` }],
  }),
  (a, b, c) => ({
    name: 'an alias is retargeted',
    rule: 'layer',
    projects: `${lowAndHigh(a, b)} libs/${c}[low]`,
    given: { [index(a)]: imports(c) },
    changes: [
      { 'tsconfig.base.json': ({ compilerOptions }) => (compilerOptions.paths[`@acme/${c}`] = [`./${index(b)}`]) },
    ],
  }),
  (a, b, c) => ({
    name: 'a tsconfig that another project holds is retargeted',
    rule: 'layer',
    projects: `${lowAndHigh(a, b)} libs/${c}`,
    given: {
      [index(a)]: "import '~thing';",
      [`libs/${a}/src/thing.ts`]: 'export {};',
      [`libs/${a}/tsconfig.json`]: { extends: `../${c}/shared.json` },
      [`libs/${c}/shared.json`]: { compilerOptions: { paths: { '~thing': [`../${a}/src/thing.ts`] } } },
    },
    changes: [{ [`libs/${c}/shared.json`]: { compilerOptions: { paths: { '~thing': [`../${b}/src/index.ts`] } } } }],
  }),
  (a, b) => ({
    name: "the root package.json's imports are retargeted",
    rule: 'layer',
    projects: lowAndHigh(a, b),
    given: {
      [index(a)]: `import '#${a}';`,
      [`libs/${a}/src/thing.ts`]: 'export {};',
      'package.json': (json) => (json.imports = { [`#${a}`]: `./libs/${a}/src/thing.ts` }),
    },
    changes: [{ 'package.json': (json) => (json.imports = { [`#${a}`]: `./${index(b)}` }) }],
  }),
  (a, b) => ({
    name: 'strata.json gains a stack',
    rule: 'layer',
    projects: `libs/${a} libs/${b}`,
    given: { [index(a)]: imports(b) },
    changes: [
      {
        'strata.json': (json) =>
          (json.stacks = [{ name: 'new', layers: [a, b].map((name) => ({ name, projects: [name] })) }]),
      },
    ],
  }),
  (a, b) => ({
    name: 'the baseline is deleted',
    rule: 'layer',
    projects: lowAndHigh(a, b),
    given: { [index(a)]: imports(b) },
    changes: [{ 'strata.baseline.json': null }],
  }),
  (a, b) => ({
    name: 'a dependency moves down, and leaves a baseline entry stale',
    rule: 'stale-exception',
    projects: lowAndHigh(a, b),
    given: { [index(a)]: imports(b) },
    changes: [{ [`libs/${b}/project.json`]: (project) => (project.tags = ['low']) }],
  }),
  (a, b) => ({
    name: 'an app stops loading a library, and leaves its baselined crash stale',
    rule: 'stale-exception',
    projects: `libs/${a} apps/${b}`,
    given: { ...fragile(a), [`apps/${b}/src/main.ts`]: `import '../../../libs/${a}/src/base';` },
    changes: [{ [`apps/${b}/src/main.ts`]: 'export {};' }],
  }),
  (a, b) => ({
    name: 'the far end of a hidden edge moves down, and leaves an ignore comment stale',
    rule: 'stale-exception',
    projects: lowAndHigh(a, b),
    given: { [index(a)]: `// strata-ignore layer -- for now\nexport type * from '@acme/${b}';` },
    changes: [{ [`libs/${b}/project.json`]: (project) => (project.tags = ['low']) }],
  }),
  (a, b) => ({
    name: 'a remote stops using its host, and leaves an ignore comment there stale',
    rule: 'stale-exception',
    projects: `apps/${a} apps/${b}`,
    given: {
      ...{ ...remote(a, [b]), ...remote(b, [a]), ...page(b, a) },
      [`apps/${a}/src/page.ts`]: `// strata-ignore federation-cycle -- for now\nexport const load = () => import('${b}/Page');`,
    },
    changes: [{ ...remote(b, []), ...page(b) }],
  }),
  (a) => ({
    name: 'a file in no project is deleted, and a project imports it',
    rule: 'unresolved',
    projects: `libs/${a}`,
    given: { [index(a)]: `import '../../../tools/${a}';`, [`tools/${a}.ts`]: 'export {};', 'tools/other.ts': '' },
    changes: [{ [`tools/${a}.ts`]: null }],
  }),
  (a) => ({
    name: 'a folder in no project is deleted, and a project imports it',
    rule: 'unresolved',
    projects: `libs/${a}`,
    given: { [index(a)]: `import '../../../old-${a}/x';`, [`old-${a}/x.ts`]: 'export {};' },
    changes: [{ [`old-${a}`]: null }],
  }),
  (a) => ({
    name: 'a folder in no project is deleted with its baselined file',
    rule: 'stale-exception',
    projects: '',
    given: { [`${a}/old.ts`]: 'const = 1;' },
    changes: [{ [a]: null }],
  }),
  (a) => ({
    name: '.nxignore stops hiding a file',
    rule: 'syntax',
    projects: `libs/${a}`,
    given: { '.nxignore': `libs/${a}/src/old.ts`, [`libs/${a}/src/old.ts`]: 'const = 1;' },
    changes: [{ '.nxignore': '' }],
  }),
  (a, b) => ({
    name: 'a spec, which the default input leaves out, closes a cycle',
    rule: 'project-cycle',
    projects: `libs/${a} libs/${b}`,
    given: { [index(a)]: imports(b) },
    changes: [{ [`libs/${b}/src/b.spec.ts`]: imports(a) }],
  }),
  (a, b, c) => ({
    name: 'a file that the default input leaves out imports upward for a dependent',
    rule: 'layer',
    projects: `${lowAndHigh(a, c)} libs/${b}`,
    given: { [index(a)]: imports(b), [index(b)]: "import './b.generated';", [`libs/${b}/src/b.generated.ts`]: '' },
    changes: [{ [`libs/${b}/src/b.generated.ts`]: imports(c) }],
  }),
  (a, b) => ({
    name: 'a file in no project, which a project imports, imports upward',
    rule: 'layer',
    projects: lowAndHigh(a, b),
    given: { [index(a)]: `import '../../../tools/${a}';`, [`tools/${a}.ts`]: 'export {};' },
    changes: [{ [`tools/${a}.ts`]: imports(b) }],
  }),
  ...['new.mjs', 'libs/new.ts', 'libs/@new (draft)/deep/new.ts', '.config/new.ts'].map((path): Recipe => () => ({
    name: `${path} appears in no project`,
    rule: 'syntax',
    projects: '',
    given: {},
    changes: [{ [path]: 'const = 1;' }],
  })),
];
