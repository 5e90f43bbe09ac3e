#!/usr/bin/env node
import { codeOf } from '@nx-strata/model';
import { causeOf } from '@nx-strata/workspace';
import { tuneEngine } from './engine';
import { run } from './run';

process.stderr.on('error', () => undefined);
process.stdout.on('error', (error) => {
  // A reader that has seen enough, such as `head`, does not change the verdict.
  if (codeOf(error) === 'EPIPE') return;
  process.stderr.write(`nx-strata: Cannot write the output: ${causeOf(error)}.\n`);
  process.exitCode = 2;
});
// After the streams are set up: with other flags, Node cannot use the compiled form of its own modules.
tuneEngine();
process.exitCode = run(process.argv.slice(2));
// All is written by then, and taking the heap apart would only cost time.
process.on('beforeExit', () => process.exit());
