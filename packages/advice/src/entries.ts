import { dirname, type Graph, isRecord, joinPath, type Project, stringsIn } from '@nx-strata/model';

/** The files of a project that something other than an import names: an alias, a manifest, an expose or a target. */
export function entriesOf(graph: Graph, project: Project | undefined): Set<string> {
  const { sources } = graph;
  const root = project?.root ?? '.';
  const named = Object.values(sources.aliases(joinPath(root, 'src/index.ts'))).flat();
  named.push(...Object.values(sources.aliases('index.ts')).flat());
  for (const { options = {} } of Object.values(project?.targets ?? {})) {
    named.push(...['main', 'browser', 'server', 'entryFile'].flatMap((key) => stringsIn(options[key])));
  }
  for (const stem of ['index', 'main', 'public-api', 'public_api'])
    named.push(joinPath(root, stem), joinPath(root, `src/${stem}`));
  const { manifest } = project ?? {};
  const values: unknown[] = manifest
    ? [manifest.main, manifest.module, manifest.source, manifest.bin, manifest.exports]
    : [];
  for (const value of values) {
    if (typeof value === 'string') named.push(joinPath(dirname(manifest!.file), value));
    else if (isRecord(value) || Array.isArray(value)) values.push(...Object.values(value));
  }
  const own = named.filter(
    (path) => !path.includes('*') && (graph.projectAt(path) === project || !graph.projectAt(path)),
  );
  const microfrontend = graph.federation.microfrontends.find((one) => one.project === project);
  const exposed = microfrontend?.exposes.flatMap(({ path }) => path ?? []) ?? [];
  return new Set([...own.flatMap((path) => sources.sourceAt(path) ?? []), ...exposed]);
}
