// `npm start`: checks a copy of the example workspace under Nx, and passes when the planted faults are found.
import type { Report } from '@nx-strata/model';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { linkedWorkspace, runNx } from '../scripts/linked-workspace';

const PLANTED = ['layer', 'project-cycle', 'load-order', 'federation-cycle'];

const root = linkedWorkspace();
cpSync(join(__dirname, 'workspace'), root, { recursive: true });
console.log('tools/example/workspace has four planted faults.\n\n$ nx run-many -t check-cycles');
const reportFlags = ['--format=json', '--output=.nx/reports/{projectName}.json'];
const { status } = runNx(root, ['run-many', '-t', 'check-cycles', '--output-style=static', ...reportFlags], 'inherit');

const folder = join(root, '.nx/reports');
const errors = (existsSync(folder) ? readdirSync(folder) : [])
  .flatMap((name) => (JSON.parse(readFileSync(join(folder, name), 'utf8')) as Report).findings)
  .filter(({ severity }) => severity === 'error');
const missed = PLANTED.filter((planted) => !errors.some(({ rule }) => rule === planted));
if (status === 1 && missed.length === 0) {
  console.log(`Those tasks failed as they should. Found every planted fault: ${PLANTED.join(', ')}.`);
} else {
  console.error(`Nx exited with ${status}. Planted faults that were not found: ${missed.join(', ') || 'none'}.`);
  process.exitCode = 1;
}
