import type { CompilerOptions, ModuleFormat, SourceFile, Sources } from '@nx-strata/model';

/** The format that a file runs in. `override` applies to the files that a compiler is free to convert. */
export function formatOf(sources: Sources, { path, hints }: SourceFile, override?: ModuleFormat): ModuleFormat {
  if (/\.c[jt]s$/.test(path)) return 'commonjs';
  if (/\.m[jt]s$/.test(path)) return 'esm';
  if (!hints.moduleSyntax) return 'commonjs';
  if (override) return override;
  const options = sources.compilerOptions(path);
  const isScript = /\.jsx?$/.test(path);
  if (!/\.tsx?$/.test(path) && !(isScript && options['allowJs'] === true)) return 'esm';
  const module = options.module ?? (isBefore(options, 2015) ? 'commonjs' : 'esnext');
  if (module.startsWith('node')) return sources.manifest(path)?.type === 'module' ? 'esm' : 'commonjs';
  return /^(?:commonjs|amd|umd)$/.test(module) ? 'commonjs' : 'esm';
}

/** Whether the compiler writes for an edition of JavaScript older than this year's. */
export function isBefore({ target }: CompilerOptions, year: number): boolean {
  const edition = Number(/^es(\d+)$/.exec(target ?? '')?.[1] ?? Infinity);
  return (edition < 2015 ? edition + 2009 : edition) < year;
}
