import { REPO, runCli, tempWorkspace } from '@nx-strata/testing';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { check, StrataError } from './api';

const root = tempWorkspace({ 'a.ts': "import './b';", 'b.ts': "import './a';" });

it('gives what the bin prints', async () => {
  const report = await check({ root, cache: false });
  expect(report.summary.warnings).toBe(1);
  expect(report).toEqual(JSON.parse(runCli(['check', root, '--format', 'json']).stdout));
});

it.each([
  [{ root: join(root, 'none') }, 'there is no such folder'],
  [{ root, project: ['a'] }, 'Did you mean "projects"?'],
  [{ root, projects: 'a' }, '"projects" must be a list of strings'],
  [root, 'takes an object'],
])('rejects %j with a StrataError', async (options, cause) => {
  await expect(check(options as never)).rejects.toThrow(cause);
  await expect(check(options as never)).rejects.toBeInstanceOf(StrataError);
});

it('has types that stand alone', () => {
  const folder = tempWorkspace({
    'strata.d.ts': readFileSync(join(REPO, 'dist/index.d.ts'), 'utf8'),
    'script.ts': `
      import { check, type ConfigFile, type RuleName, StrataError } from './strata';
      export const config: ConfigFile = { rules: { layer: 'warn' } };
      export const rules: Promise<RuleName[]> = check({ projects: ['a'] }).then((report) => report.findings.map((f) => f.rule));
      export const isOurs = (error: unknown) => error instanceof StrataError;
      // @ts-expect-error: there is no such rule
      export const wrong: RuleName = 'none';`,
  });
  const program = ts.createProgram([join(folder, 'script.ts')], { strict: true, types: [], lib: ['lib.es2015.d.ts'] });
  expect(ts.getPreEmitDiagnostics(program).map(({ messageText }) => messageText)).toEqual([]);
});
