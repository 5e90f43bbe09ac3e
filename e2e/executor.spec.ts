import { scaffold } from '@nx-strata/testing';
import { nxWorkspace } from './harness';

it('fails on a cycle', () => {
  const workspace = nxWorkspace({
    ...scaffold('libs/a libs/b libs/c'),
    'libs/a/src/index.ts': "import '@acme/b';",
    'libs/b/src/index.ts': "import '@acme/a';",
  });
  const { status, output } = workspace.nx('run-many -t check-cycles');
  expect(output).toContain('project-cycle');
  expect(status).toBe(1);
});
