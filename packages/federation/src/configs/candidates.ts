// Picks the files worth evaluating. Every workspace comes through here, so it reads little and parses nothing.
import {
  type Analysis,
  basename,
  below,
  getOrAdd,
  type Graph,
  type Import,
  importsWhere,
  isDeclarationPath,
  isRecord,
  joinPath,
  memoize,
  type Project,
  reachable,
  type SourceFile,
  stringsIn,
} from '@nx-strata/model';
import { TOOLS } from './tools';

const BUNDLER_CONFIG =
  /(?:^|\/)(?:(?:[\w-]+[.-])?(?:webpack|rspack)(?:[.-][\w.-]+|\/[\w.-]+)?|(?:vite|rsbuild|rspress|rslib|rollup|rolldown|next|nuxt|astro|craco|vue|modern)(?:\.[\w-]+)*\.config(?:\.[\w-]+)*|config-overrides)\.[cm]?[jt]s$/;
const IMPORT_MAP = /import[-_]?map[^/]*\.json$/i;
const CONFIG_OPTIONS = ['webpackConfig', 'rspackConfig', 'extraWebpackConfig', 'customWebpackConfig', 'configFile'];
const TOOL_PACKAGE = /federation|single-spa|^@(?:nx|nrwl)\/(?:angular|react)\/mfe?$/i;
const BUILD_PACKAGE =
  /FederationPlugin|-plugin-federation$|^webpack-config-single-spa|federation\S*\/(?:enhanced|webpack|rspack|vite|rsbuild-plugin|nextjs-mf|config|angular)$/;
/** How many imports may lie between a config and the file that names the plugin. */
const MAX_HOPS = 4;

/** An import, a name in code or an option. A package's name in a list of externals is none. */
const MENTIONS = [
  /(?:from|import|require)[\s(]*['"][^'"\n]*(?:federation|single-spa)/i,
  /federation\w*\s*[(.:,}]/i,
  /\b(?:exposes|remotes)\s*[:,]/,
];

export const mentionsFederation: Analysis<boolean> = {
  name: 'federation-mention',
  run: ({ script }) => MENTIONS.some((mention) => mention.test(script)),
};

export interface Candidates {
  /** Bundler configs that lead to federation, without the helpers that other candidates import. */
  bundlers: SourceFile[];
  /** Files such as module-federation.config.ts. */
  named: SourceFile[];
  /** Files that import a federation package: code that loads remotes, or a config with an unusual name. */
  importers: SourceFile[];
  /** The files that may hold a single-spa import map. */
  importMaps: string[];
}

export function isToolPackage(specifier: string): boolean {
  // Apollo's federation joins GraphQL schemas.
  return TOOL_PACKAGE.test(specifier) && !/apollo|graphql|mercurius|oidc|openid/.test(specifier);
}

/** The tools themselves are known by name, so their source is not followed where a workspace holds it. */
export function isVendorPackage(specifier: string): boolean {
  return /^@(?:module-federation|angular-architects|softarc)\//.test(specifier);
}

export function findCandidates(graph: Graph): Candidates {
  const configs = new Set(graph.projects.flatMap((project) => configsOfTargets(graph, project)));
  const named: SourceFile[] = [];
  const isCode = ({ test, project }: SourceFile): boolean => !test && project?.type !== 'e2e';
  for (const file of graph.files.filter(({ path }) => /config|pack(?!ages\/)/.test(path))) {
    const { path } = file;
    if (!isCode(file) || isDeclarationPath(path)) continue;
    // Under src, federation.config.ts is the app's own list of remotes.
    const isNamed = TOOLS.some(({ configName }) => configName?.test(basename(path)));
    if (isNamed && !(file.project && below(file.project.root, path).startsWith('src/'))) named.push(file);
    else if (BUNDLER_CONFIG.test(path) && !path.includes('.storybook/')) configs.add(file);
  }
  const isTool = memoize(isToolPackage);
  const toolImports = importsWhere(graph.files, ({ specifier }) => specifier[0] !== '.' && isTool(specifier)).filter(
    ({ from, specifier, target, written }) =>
      isCode(from) && written !== 'type' && (!target || isVendorPackage(specifier)),
  );
  const importers = [...new Set(toolImports.map(({ from }) => from))];
  const usesSingleSpa = toolImports.some(({ specifier }) => specifier.includes('single-spa'));
  for (const file of importers) if (file.imports.some(isBuildTool)) configs.add(file);
  for (const file of named) configs.delete(file);
  const importMaps = graph.sources.paths.filter(
    (path) =>
      path.endsWith('index.ejs') ||
      (path.endsWith('.json') && IMPORT_MAP.test(path)) ||
      (usesSingleSpa && path.endsWith('index.html')),
  );
  return { bundlers: leadingToFederation(graph, [...configs]), named, importers, importMaps };
}

function isBuildTool({ specifier }: Import): boolean {
  return BUILD_PACKAGE.test(specifier);
}

/** Whether a file is a config by its name, so that options that cannot be read there are worth a warning. */
export function isConfigName(path: string): boolean {
  return BUNDLER_CONFIG.test(path) || /config/i.test(basename(path));
}

function configsOfTargets(graph: Graph, { targets, root, type }: Project): SourceFile[] {
  const found: SourceFile[] = [];
  for (const { options, configurations } of type === 'e2e' ? [] : Object.values(targets)) {
    for (const settings of [options, ...Object.values(configurations ?? {})]) {
      for (const value of CONFIG_OPTIONS.map((key) => settings?.[key])) {
        for (const written of value ? stringsIn(isRecord(value) ? value['path'] : value) : []) {
          const path = written.replace('{projectRoot}', root).replace('{workspaceRoot}', '.');
          const file = graph.file(joinPath('.', path)) ?? graph.file(joinPath(root, path));
          if (file) found.push(file);
        }
      }
    }
  }
  return found;
}

function leadingToFederation(graph: Graph, configs: SourceFile[]): SourceFile[] {
  const importersOf = new Map<SourceFile, SourceFile[]>(configs.map((file) => [file, []]));
  let frontier = configs;
  for (let hop = 0; hop < MAX_HOPS; hop++) {
    const next: SourceFile[] = [];
    for (const file of frontier) {
      for (const { target, written } of file.imports) {
        if (target && written !== 'type') getOrAdd(importersOf, target, () => (next.push(target), [])).push(file);
      }
    }
    frontier = next;
  }
  const files = [...importersOf.keys()];
  graph.sources.prepare(
    files.map(({ path }) => path),
    [mentionsFederation],
  );
  const upwards = { from: (file: SourceFile) => importersOf.get(file)!, target: (file: SourceFile) => file };
  const leading = reachable(
    files.filter(({ path }) => graph.sources.analyse(path, mentionsFederation)),
    upwards,
  );
  // A helper is read through the configs that import it, which give it its arguments.
  const isHelper = (file: SourceFile): boolean =>
    importersOf.get(file)!.length > 0 &&
    !importersOf.get(file)!.every((importer) => reachable([importer], upwards).has(file));
  return configs.filter((file) => leading.has(file) && !isHelper(file)).sort((a, b) => a.index - b.index);
}
