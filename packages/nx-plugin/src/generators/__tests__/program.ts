// Compiles and runs a small workspace in this process, to tell whether a generator has kept it working.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';

const libraries = new Map<string, ts.SourceFile | undefined>();

export function filesIn(root: string): Record<string, string> {
  const entries = readdirSync(root, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const paths = entries.map((entry) => relative(root, join(entry.parentPath, entry.name))).sort();
  return Object.fromEntries(
    paths
      .filter((path) => !/^(?:node_modules|\.nx)\//.test(path))
      .map((path) => [path, readFileSync(join(root, path), 'utf8')]),
  );
}

/** Throws on a type error. Returns what each entry prints, each in a fresh set of modules. */
export async function outputOf(root: string, ...entries: string[]): Promise<string[]> {
  const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
  const parsed = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const options = {
    ...parsed.options,
    lib: ['lib.es2020.d.ts'],
    skipLibCheck: true,
    rootDir: root,
    outDir: join(root, 'out'),
  };
  const host = ts.createCompilerHost(options);
  const { getSourceFile } = host;
  const globals = join(root, 'globals.d.ts');
  host.getSourceFile = (path, ...rest) => {
    if (path === globals)
      return ts.createSourceFile(path, 'declare const console: { log(...values: unknown[]): void };', rest[0]);
    if (path.startsWith(root)) return getSourceFile(path, ...rest);
    if (!libraries.has(path)) libraries.set(path, getSourceFile(path, ...rest));
    return libraries.get(path);
  };
  const program = ts.createProgram([...parsed.fileNames, globals], options, host);
  const own = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(root));
  const errors = own.flatMap((file) => [
    ...program.getSyntacticDiagnostics(file),
    ...program.getSemanticDiagnostics(file),
  ]);
  if (errors.length > 0) {
    throw new Error(errors.map((error) => `${ts.formatDiagnostic(error, host)}${error.file?.text}`).join('\n'));
  }

  const compiled = (path: string): string => {
    let text = '';
    program.emit(program.getSourceFile(path), (_, emitted) => (text = emitted));
    return ts.transpileModule(text, {
      fileName: 'file.js',
      compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
    }).outputText;
  };
  const printed: string[] = [];
  for (const entry of entries) {
    const modules = new Map<string, object>();
    const console = {
      log: (...values: unknown[]) =>
        printed.push(`${entry}: ${values.map((value) => JSON.stringify(value)).join(' ')}`),
    };
    const load = (path: string): object => {
      if (modules.has(path)) return modules.get(path)!;
      const exports = {};
      modules.set(path, exports);
      const require = (specifier: string): object => {
        const found = ts.resolveModuleName(specifier, path, options, host).resolvedModule?.resolvedFileName;
        if (found && !found.endsWith('.d.ts')) return load(found);
        if (existsSync(join(path, '..', specifier))) return {};
        throw new Error(`${path} cannot load ${specifier}`);
      };
      new Function('exports', 'require', 'console', compiled(path))(exports, require, console);
      return exports;
    };
    load(join(root, entry));
    await new Promise((resolve) => setImmediate(resolve));
  }
  return printed;
}
