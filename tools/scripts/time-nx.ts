// `npm run bench:nx [projects] [rounds]`: what the plugin costs under Nx, against a batch executor that does nothing.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { dirname, join } from 'node:path';
import { linkedWorkspace, runNx } from './linked-workspace';

const [PROJECTS = 200, ROUNDS = 5] = process.argv.slice(2).map(Number);
const FILES_PER_PROJECT = 10;
if (![PROJECTS, ROUNDS].every((count) => Number.isInteger(count) && count > 0)) {
  console.error('Usage: npm run bench:nx [projects] [rounds]');
  process.exit(2);
}

/** Libraries in four layers. Each imports up to three earlier ones. */
function workspace(plugins: string[], targets: object): string {
  const root = linkedWorkspace();
  const write = (path: string, content: string | object): void => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), typeof content === 'string' ? content : JSON.stringify(content));
  };
  const paths: Record<string, string[]> = {};
  for (let id = 0; id < PROJECTS; id++) {
    const folder = `libs/lib${id}`;
    paths[`@acme/lib${id}`] = [`./${folder}/src/index.ts`];
    write(`${folder}/project.json`, { name: `lib${id}`, tags: [`layer:${Math.floor((4 * id) / PROJECTS)}`], targets });
    write(`${folder}/tsconfig.json`, {
      extends: '../../tsconfig.base.json',
      references: [{ path: 'tsconfig.lib.json' }],
    });
    write(`${folder}/tsconfig.lib.json`, { extends: './tsconfig.json', include: ['src'] });
    const parts = Array.from({ length: FILES_PER_PROJECT - 1 }, (_, part) => part);
    write(`${folder}/src/index.ts`, parts.map((part) => `export * from './part${part}';\n`).join(''));
    for (const part of parts) {
      const from = id > 0 && part < 3 ? `@acme/lib${(104729 * (part + 1)) % id}` : 'library';
      const body = `export function part${part}(count: number): number {\n  return count > 0 ? used(count - 1) : ${id};\n}\n`;
      write(`${folder}/src/part${part}.ts`, `import { part0 as used } from '${from}';\n\n${body}`);
    }
  }
  write('tsconfig.base.json', { compilerOptions: { module: 'esnext', moduleResolution: 'bundler', paths } });
  write('package.json', { name: 'acme', private: true });
  write('.gitignore', 'node_modules\n.nx\n');
  write('nx.json', { plugins, pluginsConfig: { '@nx/js': { analyzeSourceFiles: true } }, analytics: false });
  const levels = [...new Set(Object.keys(paths).map((_, id) => Math.floor((4 * id) / PROJECTS)))];
  write('strata.json', { layers: levels.map((level) => ({ name: `${level}`, projects: [`tag:layer:${level}`] })) });

  const idle = { implementation: './one', batchImplementation: './all', preferBatch: true, schema: './schema.json' };
  write('node_modules/idle/package.json', { name: 'idle', executors: './executors.json' });
  write('node_modules/idle/executors.json', { executors: { idle } });
  write('node_modules/idle/schema.json', { version: 2, properties: {} });
  write('node_modules/idle/one.js', 'exports.default = async () => ({ success: true });');
  write('node_modules/idle/plugin.js', "exports.createNodes = exports.createNodesV2 = ['**/project.json', () => []];");
  write(
    'node_modules/idle/all.js',
    `exports.default = async function* ({ tasks }) {
      for (const task in tasks) yield { task, result: { success: true, terminalOutput: '' } };
    };`,
  );
  return root;
}

function seconds(root: string, command: string): number {
  const start = performance.now();
  const { status, stdout, stderr } = runNx(root, command.split(' '));
  if (status !== 0) throw new Error(`nx ${command} failed:\n${stdout}${stderr}`);
  return (performance.now() - start) / 1000;
}

const RUN = 'run-many -t check-cycles';
const STEPS: Record<string, (root: string, round: number) => number> = {
  'run-many, every cache empty': (root) => {
    for (const cache of ['.nx', 'node_modules/.cache']) rmSync(join(root, cache), { recursive: true, force: true });
    return seconds(root, RUN);
  },
  'run-many, every task cached': (root) => seconds(root, RUN),
  'run-many, one leaf edited': (root, round) => {
    writeFileSync(join(root, `libs/lib${PROJECTS - 1}/src/edit.ts`), `export const round = ${round};\n`);
    return seconds(root, RUN);
  },
  'show projects': (root) => seconds(root, 'show projects'),
};

const IDLE_TARGET = { 'check-cycles': { executor: 'idle:idle', cache: true } };
const roots = [
  workspace([], IDLE_TARGET),
  // Nx starts a process for any plugin, whatever it does.
  workspace(['idle/plugin'], IDLE_TARGET),
  workspace(['nx-strata/plugin'], {}),
];
const samples = Object.keys(STEPS).map(() => roots.map((): number[] => []));
for (let round = 0; round < ROUNDS; round++) {
  // In alternation, so that a busy machine slows both alike.
  Object.values(STEPS).forEach((step, row) =>
    roots.forEach((root, side) => samples[row]![side]!.push(step(root, round))),
  );
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1]!;
const size = `${PROJECTS} projects and ${PROJECTS * FILES_PER_PROJECT} files`;
console.log(
  `${size}, medians of ${ROUNDS} rounds, Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}\n`,
);
console.log(
  '| Command | Idle executor | And an idle plugin | nx-strata | Ratio to the first |\n| --- | --- | --- | --- | --- |',
);
Object.keys(STEPS).forEach((name, row) => {
  const times = samples[row]!.map(median);
  console.log(
    `| ${name} | ${times.map((time) => `${time.toFixed(2)} s`).join(' | ')} | ${(times[2]! / times[0]!).toFixed(2)} |`,
  );
});
