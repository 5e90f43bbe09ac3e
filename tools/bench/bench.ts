// npm run bench [dir] [-- --files 10000 --debt cycles|layers --runs 7 --madge-runs 1 --no-oxlint]
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { addDebt } from './debt';
import { generateWorkspace } from './generate';
import { type Contender, measure, median, type Sample } from './measure';
import { installPeers } from './peers';
import { seeded } from './random';

const REPO = resolve(__dirname, '../..');
const CLI = join(REPO, 'dist/cli.js');

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    files: { type: 'string', default: '10000' },
    debt: { type: 'string' },
    runs: { type: 'string', default: '7' },
    'madge-runs': { type: 'string', default: '1' },
    'no-oxlint': { type: 'boolean' },
  },
});

/** A given workspace is copied, because some measurements edit files. */
function prepare(root: string): string {
  const [given] = positionals;
  if (!given) {
    generateWorkspace(root, Number(values.files));
    if (values.debt) addDebt(root, values.debt);
    return values.debt ? `generated, with a debt of ${values.debt}` : 'generated';
  }
  const filter = (path: string): boolean => !['node_modules', '.git', '.nx'].includes(basename(path));
  cpSync(resolve(process.env['INIT_CWD'] ?? '.', given), root, { recursive: true, verbatimSymlinks: true, filter });
  return basename(given);
}

/** The workspace's size, and its TypeScript files. */
function survey(root: string): { files: number; projects: number; sources: string[] } {
  const args = [CLI, 'graph', root, '--standalone', '--no-cache', '--format', 'json'];
  const output = execFileSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 29 });
  const { files, projects } = JSON.parse(output) as { files: { path: string }[]; projects: unknown[] };
  const paths = files.map(({ path }) => path);
  const sources = paths.filter((path) => /\.tsx?$/.test(path));
  return { files: files.length, projects: projects.length, sources: sources.length > 0 ? sources : paths };
}

/** A new line below the first, which moves nearly all of the file's imports and code. */
function withLine(text: string): string {
  return text.replace(/\n|$/, '\n// edited\n');
}

async function main(root: string): Promise<void> {
  const name = prepare(root);
  const { files, projects, sources } = survey(root);
  const { oxlint, madge } = installPeers(join(REPO, 'node_modules/.cache/bench'), root);
  const check = [process.execPath, CLI, 'check', '--standalone'];
  // Another file each time, since what an edit costs depends on the file.
  const random = seeded(1);
  const edit = (change: (text: string) => string): void => {
    const file = join(root, random.pick(sources));
    writeFileSync(file, change(readFileSync(file, 'utf8')));
  };
  const contenders: Contender[] = [
    ...(values['no-oxlint'] ? [] : [oxlint]),
    { name: 'nx-strata, cold', command: [...check, '--no-cache'] },
    { name: 'nx-strata, cold, as JSON', command: [...check, '--no-cache', '--format', 'json'] },
    { name: 'nx-strata, warm', command: check },
    { name: 'nx-strata, a line added', command: check, before: () => edit(withLine) },
    { name: 'nx-strata, an import added', command: check, before: () => edit((text) => `import 'node:os';\n${text}`) },
  ];
  // The cache distrusts the times of files that have only just been written.
  await setTimeout(2500);
  for (const contender of contenders) measure(contender, root);

  const samples = new Map<Contender, Sample[]>([...contenders, madge].map((contender) => [contender, []]));
  for (let run = 0; run < Number(values.runs); run++) {
    const round = run < Number(values['madge-runs']) ? [...contenders, madge] : contenders;
    for (const contender of round) samples.get(contender)!.push(measure(contender, root));
  }

  const secondsOf = (contender: Contender): number =>
    median((samples.get(contender) ?? []).map(({ seconds }) => seconds));
  console.log(
    `${name}: ${files} files, ${projects} projects. Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}.`,
  );
  console.table(
    Object.fromEntries(
      [...samples]
        .filter(([, taken]) => taken.length > 0)
        .map(([contender, taken]) => [
          contender.name,
          {
            runs: taken.length,
            'median s': Number(secondsOf(contender).toFixed(2)),
            ...(samples.has(oxlint) && {
              'times oxlint': Number((secondsOf(contender) / secondsOf(oxlint)).toFixed(2)),
            }),
            'peak MB': Math.round(Math.max(...taken.map(({ megabytes }) => megabytes))),
          },
        ]),
    ),
  );
}

const scratch = mkdtempSync(join(tmpdir(), 'nx-strata-bench-'));
void main(join(scratch, 'workspace')).finally(() => rmSync(scratch, { recursive: true, force: true }));
