// The entry points that bundler configs name, read without running the configs.
import { dirname, type Graph, type SourceFile } from '@nx-strata/model';
import {
  entriesOf,
  Evaluator,
  isTruthy,
  itemsOf,
  optionsOf,
  type Place,
  textsOf,
  type Value,
  valueAt,
  workspacePathOf,
} from '@nx-strata/source';

export interface BundlerEntry {
  name: string;
  at: Place;
  /** In the order in which they load. */
  files: SourceFile[];
  dependOn: { name: string; at: Place }[];
  /** Where `runtime` is set, if it is sure to be set beside a `dependOn`. */
  runtime?: Place;
}

/** The entries of one build. */
export interface Build {
  config: SourceFile;
  /** The config and the files that it reads. */
  files: string[];
  entries: BundlerEntry[];
  /** Whether there may be entries that could not be read. */
  isPartial: boolean;
}

const CONFIG_NAME = /(?:^|\/)(?:webpack|rspack|rsbuild|vite|rollup|rolldown|tsup|tsdown)[.-](?:[^/]+\.)?[cm]?[jt]s$/;
const ENTRY_KEYS = [
  ['entry'],
  ['input'],
  ['source', 'entry'],
  ['build', 'lib', 'entry'],
  ['build', 'rollupOptions', 'input'],
  ['build', 'rolldownOptions', 'input'],
  ['build', 'ssr'],
];
const CONFIG_OPTIONS = ['webpackConfig', 'rspackConfig', 'extraWebpackConfig', 'configFile', 'rollupConfig'];

export function bundlerConfigs(graph: Graph): SourceFile[] {
  const named = graph.projects
    .flatMap(({ targets }) => Object.values(targets))
    .flatMap(({ options }) => CONFIG_OPTIONS.map((key) => options?.[key]))
    .flatMap((path) => (typeof path === 'string' && graph.file(path.replace(/^\.\//, ''))) || []);
  const conventional = graph.files.filter(({ path, test }) => !test && CONFIG_NAME.test(path));
  return [...new Set([...conventional, ...named])];
}

export function buildsIn(graph: Graph, config: SourceFile): Build[] {
  const evaluator = new Evaluator(graph.sources);
  // `composePlugins(a, b)` and its kin come from packages, so what they are given stands for what they return.
  const configsIn = (value: Value | undefined, depth: number): Value[] =>
    evaluator
      .configs(value)
      .flatMap((one) =>
        one.type === 'call' && depth < 4 ? one.args.flatMap((arg) => configsIn(arg, depth + 1)) : [one],
      );

  const builds = configsIn(evaluator.exported(config.path), 0).flatMap((settings) => {
    const base = textsOf(valueAt(settings, 'context') ?? valueAt(settings, 'root'));
    const own = dirname(config.path);
    const folders = [
      ...base.flatMap((text) => workspacePathOf(text, own) ?? []),
      own,
      config.project?.root ?? '.',
      '.',
    ];
    const filesOf = (value: Value | undefined): SourceFile[] =>
      itemsOf(value)
        .flatMap(textsOf)
        .flatMap((text) => entryFiles(graph, text, folders));
    const declared = ENTRY_KEYS.flatMap((keys) => optionsOf(valueAt(settings, ...keys)))
      .flatMap((entry) => optionsOf(evaluator.call(entry)))
      .map((entry) => readEntries(entry, valueAt(settings, 'entry') !== undefined, filesOf));
    // Nx's own plugins take the entries as options.
    const options = itemsOf(valueAt(settings, 'plugins')).flatMap((plugin) =>
      plugin.type === 'call' ? plugin.args : [],
    );
    const mains = [settings, ...options].flatMap((one) => [
      ...itemsOf(valueAt(one, 'main')),
      ...itemsOf(valueAt(one, 'additionalEntryPoints')).flatMap((item) => valueAt(item, 'entryPath') ?? []),
    ]);
    return [...declared, ...mains.map((main) => readEntries(main, true, filesOf))];
  });
  return builds.map((build) => ({ ...build, config, files: evaluator.files }));
}

function readEntries(
  entry: Value,
  isSequence: boolean,
  filesOf: (value: Value | undefined) => SourceFile[],
): Pick<Build, 'entries' | 'isPartial'> {
  if (entry.type !== 'object') {
    // webpack loads the files of a list one after the other, while Rollup makes an entry of each.
    const lists = isSequence ? [filesOf(entry)] : filesOf(entry).map((file) => [file]);
    return { entries: lists.map((files) => ({ name: 'main', at: entry.at, files, dependOn: [] })), isPartial: true };
  }
  const entries = entriesOf(entry).map(([name, { at, value }]): BundlerEntry => {
    const [dependOn, runtime] = [valueAt(value, 'dependOn'), valueAt(value, 'runtime')];
    const isSure = value.type === 'object' && dependOn && isTruthy(dependOn) && runtime && isTruthy(runtime);
    return {
      name,
      at,
      files: filesOf(valueAt(value, 'import') ?? value),
      dependOn: itemsOf(dependOn).flatMap((item) => textsOf(item).map((other) => ({ name: other, at: item.at }))),
      runtime: isSure ? value.properties.get('runtime')!.at : undefined,
    };
  });
  return { entries, isPartial: entry.unread.length > 0 };
}

/** The source file at a path that starts in one of the folders, or the scripts of the page there. */
export function entryFiles(graph: Graph, written: string, folders: readonly string[]): SourceFile[] {
  for (const folder of folders) {
    const path = workspacePathOf(written, folder);
    if (path?.endsWith('.html') && graph.sources.has(path)) return scriptsOf(graph, path);
    const file = path && ((/\.tsx?$/.test(path) && graph.file(path)) || graph.file(graph.sources.sourceAt(path) ?? ''));
    if (file) return [file];
  }
  return [];
}

function scriptsOf(graph: Graph, page: string): SourceFile[] {
  const html = (graph.sources.read(page) ?? '').replace(/<!--[^]*?-->/g, '');
  const sources = Array.from(html.matchAll(/<script\b[^>]*?\ssrc=["']?\/?([^"'\s>]+)/g), ([, source]) => source!);
  const folders = [dirname(page), graph.projectAt(page)?.root ?? '.'];
  return sources.flatMap((source) => (source.endsWith('.html') ? [] : entryFiles(graph, source, folders)));
}
