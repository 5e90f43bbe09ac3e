// Lets `npm start` and `npm test` work on a fresh clone. It runs before anything is installed, so it is plain JavaScript.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const read = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined);

const { dependencies, devDependencies } = read('package.json');
const locked = read('package-lock.json').packages;
const isInstalled = Object.keys({ ...dependencies, ...devDependencies }).every(
  (name) => read(`node_modules/${name}/package.json`)?.version === locked[`node_modules/${name}`].version,
);

// An install builds too, through `prepare`.
execSync(isInstalled ? 'npm run --silent build' : 'npm ci --include=dev --no-audit --no-fund', { stdio: 'inherit' });
