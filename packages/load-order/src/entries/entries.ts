import {
  type Config,
  didYouMean,
  type Graph,
  notableImports,
  once,
  pathMatcher,
  reachable,
  type SourceFile,
  StrataError,
} from '@nx-strata/model';
import { type Build, buildsIn, bundlerConfigs } from './bundlers';
import { mockedFiles } from './mocks';
import { projectEntries } from './projects';
import { setupFinder } from './test-setup';

/** A file that something loads first. */
export interface Entry {
  file: SourceFile;
  isTest: boolean;
  /** What has been loaded by then, in order: the entries that it depends on, or a test's setup files. */
  after(): SourceFile[];
  /** The files that a test replaces. */
  mocked(): SourceFile[];
}

const TEST_NAME = /\.(?:spec|test)\.[^/]+$/;

const none = (): SourceFile[] => [];

/** The files that `entries` in the config names. */
export function configuredEntries(graph: Graph, config: Config): SourceFile[] {
  const globs = config.entries ?? [];
  globs.forEach((glob, at) => {
    const matches = pathMatcher([glob]);
    if (glob.startsWith('!') || graph.files.some(({ path }) => matches(path))) return;
    const paths = graph.files.map(({ path }) => path);
    const hint = /[*?{]/.test(glob) ? '' : didYouMean(glob, paths);
    throw new StrataError(`The entry "${glob}" matches no source file.${hint}`, config.locate(['entries', at]));
  });
  if (globs.every((glob) => glob.startsWith('!'))) return [];
  const matches = pathMatcher(globs.slice(globs.findIndex((glob) => !glob.startsWith('!'))));
  return graph.files.filter(({ path }) => matches(path));
}

/** The entry points among the given files. */
export function entriesAmong(files: ReadonlySet<SourceFile>, graph: Graph, config: Config): Entry[] {
  const bundled = bundlerConfigs(graph)
    .flatMap((file) => buildsIn(graph, file))
    .flatMap(entriesOfBuild);
  const { workers } = notableImports(graph.files);
  const others = new Set([
    ...configuredEntries(graph, config),
    ...projectEntries(graph, new Set(Array.from(files, ({ project }) => project))),
    ...exposedFiles(graph),
    ...workers.flatMap(({ target }) => target ?? []),
    ...[...files].filter(({ path }) => TEST_NAME.test(path)),
  ]);
  // The bundler knows better than a convention what is loaded before a file.
  for (const { file } of bundled) others.delete(file);
  const setupOf = setupFinder(graph);
  const plain = Array.from(others, (file): Entry => {
    const isTest = file.test || TEST_NAME.test(file.path);
    if (!isTest) return { file, isTest, after: none, mocked: none };
    return { file, isTest, after: once(() => setupOf(file)), mocked: once(() => mockedFiles(graph, file)) };
  });
  // A `!` takes a detected entry away too.
  const isKept = pathMatcher(['**', ...(config.entries ?? [])]);
  const hasExclusions = config.entries?.some((glob) => glob.startsWith('!'));
  return [...bundled, ...plain].filter(({ file }) => files.has(file) && (!hasExclusions || isKept(file.path)));
}

function exposedFiles(graph: Graph): SourceFile[] {
  return graph.federation.microfrontends.flatMap(({ exposes }) =>
    exposes.flatMap(({ path }) => graph.file(path ?? '') ?? []),
  );
}

function entriesOfBuild({ entries }: Build): Entry[] {
  const byName = new Map(entries.map((entry) => [entry.name, entry]));
  return entries.flatMap((entry) => {
    const [, ...earlier] = reachable([entry], {
      from: ({ dependOn }) => dependOn,
      target: ({ name }) => byName.get(name),
    });
    const shared = earlier.reverse().flatMap(({ files }) => files);
    return entry.files.map((file, at) => ({
      file,
      isTest: false,
      after: () => [...shared, ...entry.files.slice(0, at)],
      mocked: none,
    }));
  });
}
