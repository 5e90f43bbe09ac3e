import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Contender } from './measure';

const VERSIONS = { oxlint: '1.98.0', madge: '8.0.0', typescript: '5.9.3' };

/** Installs the peers apart from the repo's own dependencies, since madge needs an older TypeScript. */
export function installPeers(cache: string, workspace: string): { oxlint: Contender; madge: Contender } {
  const folder = join(cache, Object.values(VERSIONS).join('-'));
  const bin = (name: string): string => join(folder, 'node_modules/.bin', name);
  const config = join(folder, 'oxlint.json');
  if (!existsSync(bin('madge'))) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), JSON.stringify({ private: true, dependencies: VERSIONS }));
    execSync('npm install --no-audit --no-fund --ignore-scripts', { cwd: folder, stdio: 'ignore' });
  }
  writeFileSync(
    config,
    JSON.stringify({ plugins: ['import'], categories: { correctness: 'off' }, rules: { 'import/no-cycle': 'error' } }),
  );
  const tsconfig = ['tsconfig.base.json', 'tsconfig.json'].find((name) => existsSync(join(workspace, name)));
  return {
    oxlint: {
      name: `oxlint ${VERSIONS.oxlint}`,
      command: [bin('oxlint'), '--config', config, '--disable-nested-config', '.'],
    },
    madge: {
      name: `madge ${VERSIONS.madge}`,
      command: [
        bin('madge'),
        '--circular',
        '--extensions',
        'ts,tsx,js,jsx',
        ...(tsconfig ? ['--ts-config', tsconfig] : []),
        '.',
      ],
    },
  };
}
