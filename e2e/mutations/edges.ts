// Every way for one project to import another, crossed with every way for the far end to turn that into an error.
import { type Change, imports, index, type Mutation, type Recipe } from './mutation';

const far = (b: string): string => `../../${b}/src/part.ts`;

/** Each makes `a` import part.ts of `b`. Nx's graph has only the first two. */
const EDGES: Record<string, (a: string, b: string) => Change> = {
  'a plain import': (a, b) => ({ [index(a)]: `import '${far(b)}';` }),
  'import()': (a, b) => ({ [index(a)]: `export const load = () => import('${far(b)}');` }),
  '"!project"': (a, b) => ({
    [index(a)]: `import '${far(b)}';`,
    [`libs/${a}/project.json`]: (project) => (project.implicitDependencies = [`!${b}`]),
  }),
  'nx-ignore-next-line': (a, b) => ({ [index(a)]: `// nx-ignore-next-line\nimport '${far(b)}';` }),
  'a worker': (a, b) => ({ [index(a)]: `export const worker = new Worker(new URL('${far(b)}', import.meta.url));` }),
  Svelte: (a, b) => ({
    [index(a)]: "import './view.svelte';",
    [`libs/${a}/src/view.svelte`]: `<script>import '${far(b)}';</script>`,
  }),
  "the project's own paths": (a, b) => ({
    [index(a)]: "import '~far';",
    [`libs/${a}/tsconfig.json`]: { compilerOptions: { paths: { '~far': [`../${b}/src/part.ts`] } } },
  }),
};

type FarEnd = (a: string, b: string, c: string) => Pick<Mutation, 'rule' | 'projects'> & { change: Change };

const FAR_ENDS: Record<string, FarEnd> = {
  'moves up a layer': (a, b) => ({
    rule: 'layer',
    projects: `libs/${a}[low] libs/${b}[low]`,
    change: { [`libs/${b}/project.json`]: (project) => (project.tags = ['high']) },
  }),
  'is in no layer and imports a higher one': (a, b, c) => ({
    rule: 'layer',
    projects: `libs/${a}[low] libs/${b} libs/${c}[high]`,
    change: { [`libs/${b}/src/part.ts`]: imports(c) },
  }),
  'imports it back': (a, b) => ({
    rule: 'project-cycle',
    projects: `libs/${a} libs/${b}`,
    change: { [index(b)]: imports(a) },
  }),
  'deletes the file': (a, b) => ({
    rule: 'unresolved',
    projects: `libs/${a} libs/${b}`,
    change: { [`libs/${b}/src/part.ts`]: null },
  }),
};

export const EDGE_RECIPES: Recipe[] = Object.entries(EDGES).flatMap(([edgeName, edge]) =>
  Object.entries(FAR_ENDS).map(([endName, farEnd]): Recipe => (a, b, c) => {
    const { change, ...rest } = farEnd(a, b, c);
    const given = { ...edge(a, b), [`libs/${b}/src/part.ts`]: 'export {};' };
    return { name: `the far end of ${edgeName} ${endName}`, ...rest, given, changes: [change] };
  }),
);
