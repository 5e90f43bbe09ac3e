import { findingsOf, scaffold, workspaceOf } from '@nx-strata/testing';
import { carryOver } from './carry-over';

it('exempts a project whose own config switches the lint rule off, and no other', () => {
  const setting = (value, files = ['*.ts']) => ({
    overrides: [{ files, rules: { '@nx/enforce-module-boundaries': value } }],
  });
  const files = {
    ...scaffold('libs/a libs/b libs/c'),
    '.eslintrc.json': setting(['error', {}]),
    'libs/a/.eslintrc.json': { extends: '../../.eslintrc.json', ...setting('off') },
    'libs/b/.eslintrc.json': setting('off', ['*.spec.ts']),
    'libs/a/src/index.ts': "import '../../c/src/index';",
    'libs/b/src/index.ts': "import '../../c/src/index';",
    'libs/c/src/index.ts': '',
  };
  const { config, notes } = carryOver(workspaceOf(files).graph.sources);
  expect(findingsOf({ ...files, 'strata.json': config })).toMatchObject([{ rule: 'deep-import', projects: ['b'] }]);
  expect(notes.at(-1)).toBe("The lint rule's settings in libs/b/.eslintrc.json were not carried over.");
});
