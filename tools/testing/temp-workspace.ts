import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';

/** Paths with their content. An object is written as JSON. */
export type Files = Record<string, string | Buffer | object>;

const created: string[] = [];

afterAll(() => {
  for (const folder of created.splice(0)) rmSync(folder, { recursive: true, force: true });
});

export function writeFiles(root: string, files: Files): void {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
    writeFileSync(join(root, path), isRaw ? content : `${JSON.stringify(content, null, 2)}\n`);
  }
}

/** Writes the files to a new folder, which is removed after the test file. */
export function tempWorkspace(files: Files = {}): string {
  const root = realpathSync(mkdtempSync(join(tmpdir(), 'strata-')));
  created.push(root);
  writeFiles(root, files);
  return root;
}

/**
 * The boilerplate of a workspace: a project.json for each of `libs/ui[type:ui,scope:shop] apps/shop`,
 * and a tsconfig.base.json that maps `@acme/<name>` to each library's src/index.ts.
 */
export function scaffold(projects = '', compilerOptions: Record<string, unknown> = {}): Files {
  const files: Files = {};
  const paths: Record<string, string[]> = {};
  for (const project of projects.split(' ').filter(Boolean)) {
    const [root, tags] = project.split(/[[\]]/) as [string, string?];
    const name = basename(root);
    const projectType = root.startsWith('apps/') ? 'application' : 'library';
    files[`${root}/project.json`] = { name, projectType, sourceRoot: `${root}/src`, tags: tags?.split(',') ?? [] };
    if (projectType === 'library') paths[`@acme/${name}`] = [`./${root}/src/index.ts`];
  }
  const defaults = {
    target: 'es2022',
    module: 'esnext',
    moduleResolution: 'bundler',
    experimentalDecorators: true,
    allowJs: true,
    types: [],
  };
  return {
    ...files,
    'package.json': {
      name: 'acme',
      private: true,
      ...(compilerOptions['module'] !== 'commonjs' && { type: 'module' }),
    },
    'tsconfig.base.json': {
      compilerOptions: {
        ...defaults,
        ...compilerOptions,
        paths: { ...paths, ...(compilerOptions['paths'] as object) },
      },
    },
  };
}
