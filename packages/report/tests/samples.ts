import { checkWorkspace } from '@nx-strata/check';
import type { Report, Workspace } from '@nx-strata/model';
import { GRAPH_FORMATS, type RenderOptions, REPORT_FORMATS } from '@nx-strata/report';
import { type Files, scaffold, workspaceOf } from '@nx-strata/testing';

const LAYERS = ['util', 'domain', 'app'].map((name) => ({ name, projects: [`tag:${name}`] }));

export const CLEAN: Files = {
  ...scaffold('libs/money[util] libs/orders[domain] libs/users[domain] libs/tax[domain] apps/shop[app]'),
  'strata.json': { layers: LAYERS },
  'libs/money/src/index.ts': 'export const cents = 100;\n',
  'libs/tax/src/index.ts': 'export const rate = 0.2;\n',
  'libs/users/src/index.ts': "export * from './user';\nexport * from './wallet';\n",
  'libs/users/src/user.ts': "export const user = () => 'me';\n",
  'libs/users/src/wallet.ts': 'export const wallet = () => 0;\n',
  'libs/orders/src/index.ts': "export * from './order';\nexport * from './total';\n",
  'libs/orders/src/order.ts':
    "import { cents } from '@acme/money';\nimport { user, wallet } from '@acme/users';\nexport const order = () => [user(), wallet(), cents];\n",
  'libs/orders/src/total.ts': "import { user } from '@acme/users';\nexport const owner = () => user();\n",
  'apps/shop/src/main.ts': "import { order } from '@acme/orders';\norder();\n",
};

/** An upward import from money, a cycle of orders and users, and a warning in shop. */
export const FAULTY: Files = {
  ...CLEAN,
  'libs/money/src/index.ts': "// Money.\nimport { rate } from '@acme/tax';\nexport const cents = 100 * rate;\n",
  'libs/orders/src/index.ts': "export * from './order';\nexport * from './total';\nexport * from './limit';\n",
  'libs/orders/src/limit.ts': 'export const limit = 5;\n',
  'libs/users/src/wallet.ts': "import { limit } from '@acme/orders';\nexport const wallet = () => limit;\n",
  'apps/shop/src/main.ts': "import { order } from '@acme/orders';\nimport './gone';\norder();\n",
  'strata.json': { layers: LAYERS, rules: { 'file-cycle': 'off', 'load-order': 'off', 'load-order-risk': 'off' } },
};

export const ODD_NAME = '<b>"a" & `b` *c* @team #1 [x](y) {0} 5%,\\N|end';
export const ODD_FILE = "libs/a/src/it's 100% <i>,[id]#1&.ts";
export const ODD_CODE = '</script><!-- ]]> ``` \x1b[2J ##[group]x <img src=x onerror="document.title=1">';

/** A cycle and an upward import, whose project, layer, file and source are all markup in some format. */
export const ODD: Files = {
  ...scaffold('libs/a[low] libs/b[high]'),
  'libs/a/project.json': { name: ODD_NAME, tags: ['low'] },
  'libs/b/project.json': { name: 'end', tags: ['high'] },
  'strata.json': {
    layers: [
      { name: '<u>low</u>', projects: ['tag:low'], reason: 'one\n::error::two\n# three' },
      { name: 'direction LR', projects: ['tag:high'] },
    ],
  },
  'libs/a/src/index.ts': 'export const a = 1;\n',
  [ODD_FILE]: `import '@acme/b'; // ${ODD_CODE}\n`,
  'libs/b/src/index.ts': "import '@acme/a';\n",
};

export interface Checked {
  workspace: Workspace;
  report: Report;
  render(format: string, options?: Partial<RenderOptions>): string;
  graph(format: string, projects?: string[]): string;
}

/** Checks a workspace once, for any number of formats. */
export function checked(files: Files | string): Checked {
  const workspace = workspaceOf(files);
  const report = checkWorkspace(workspace);
  return {
    workspace,
    report,
    render: (format, options) => REPORT_FORMATS[format]!(report, workspace, { color: false, ...options }),
    graph: (format, projects) =>
      GRAPH_FORMATS[format]!(workspace, { color: false, projects: projects && new Set(projects) }),
  };
}

/** Projects `p0` to `pN`, each importing those that `importsOf` gives. */
export function manyProjects(count: number, importsOf: (index: number) => number[], config: object = {}): Files {
  const indexes = [...Array(count).keys()];
  const sources = indexes.map((index) => [
    `libs/p${index}/src/index.ts`,
    importsOf(index)
      .map((other) => `import '@acme/p${other}';\n`)
      .join(''),
  ]);
  return {
    ...scaffold(indexes.map((index) => `libs/p${index}`).join(' ')),
    ...Object.fromEntries(sources),
    'strata.json': { rules: { 'file-cycle': 'off' }, ...config },
  };
}
