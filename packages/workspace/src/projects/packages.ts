import { basename, dirname, globMatcher, isRecord, type PackageManifest, stringsIn } from '@nx-strata/model';
import type * as Semver from 'semver';
import type * as Yaml from 'yaml';
import type { Documents } from '../disk/documents';

/** The members of the npm, yarn, pnpm or lerna workspace, by path. */
export function workspacePackages(paths: readonly string[], documents: Documents): PackageManifest[] {
  const workspaces = documents.manifestIn('.')?.['workspaces'];
  const lerna = documents.listedJson('lerna.json');
  const globs = [...stringsIn(isRecord(workspaces) ? workspaces['packages'] : workspaces), ...pnpmGlobs(documents)];
  if (lerna) globs.push(...stringsIn(lerna['packages'] ?? (globs.length > 0 ? [] : 'packages/*')));
  if (globs.length === 0) return [];

  const matchers = (negated: boolean): ((path: string) => boolean)[] =>
    globs
      .filter((glob) => glob.startsWith('!') === negated)
      .map((glob) => glob.replaceAll('\\', '/').replace(/^!?(?:\.\/)?|\/(?:package\.json)?$/g, ''))
      .map((glob) => globMatcher(`${glob}/package.json`));
  const [includes, excludes] = [matchers(false), matchers(true)];
  return paths
    .filter((path) => path.endsWith('/package.json') && basename(path) === 'package.json')
    .filter((path) => includes.some((matches) => matches(path)) && !excludes.some((matches) => matches(path)))
    .flatMap((path) => documents.manifestIn(dirname(path)) ?? []);
}

function pnpmGlobs(documents: Documents): string[] {
  const file = 'pnpm-workspace.yaml';
  const text = documents.text(file);
  if (text === undefined) return [];
  const document = (require('yaml') as typeof Yaml).parseDocument(text, { uniqueKeys: false });
  const [error] = document.errors;
  if (error) {
    const { line = 1, col = 1 } = error.linePos?.[0] ?? {};
    const message = `This is not valid YAML: ${error.message.replace(/ at line [^]*/, '')}`;
    documents.report({ file, line, column: col, kind: 'config', message });
    return [];
  }
  const content: unknown = document.toJS();
  return isRecord(content) ? stringsIn(content['packages']) : [];
}

/** Whether a dependency on this range gets the workspace's own package, and not one from the registry. */
export function linksToWorkspace(range: string, { version }: PackageManifest): boolean {
  if (/^(?:workspace|file|link|portal|catalog):|^\*?$/.test(range) || !version) return true;
  if (range.replace(/^[\^~]/, '') === version) return true;
  return (require('semver/functions/satisfies') as typeof Semver.satisfies)(version, range, {
    includePrerelease: true,
  });
}
